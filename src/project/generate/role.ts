/** Finds the role that views are asked for, or writes a new one. */
import type { SourceFile } from '../../compiler/index.ts';
import { type App, closestName, Failure } from '../../model/index.ts';
import type { Role } from './access.ts';
import { block, paragraphs, textOf } from './code.ts';
import { firstFree } from './names.ts';
import { quotedList } from './subject.ts';
import { pascalCase } from './words.ts';

export function rolesOf({ model }: App): Role[] {
  return model.objects.flatMap(({ name, role }) =>
    role === undefined ? [] : { name: role, object: name },
  );
}

/** By its name in any letter case, or by its object's. */
export function findRole(app: App, typed: string): Role | undefined {
  const roles = rolesOf(app);
  const isTyped = (name: string) => name.toLowerCase() === typed.toLowerCase();
  return (
    roles.find(({ name }) => name === typed) ??
    roles.find(({ name }) => isTyped(name)) ??
    roles.find(({ object }) => isTyped(object))
  );
}

export function unknownRole(app: App, typed: string): Failure {
  const names = rolesOf(app).map(({ name }) => name);
  const closest = closestName(typed, names);
  const others = closest ? `Did you mean "${closest}"?` : `Its roles are ${quotedList(names)}.`;
  return new Failure(`The app has no role "${typed}".`, {
    remedy: `${others} To add it as a new one, give --new-role.`,
  });
}

export const isRoleName = (name: string) =>
  /^[A-Za-z]\w*([ -]\w+)*$/.test(name) && name.length <= 40;

/** The role's object, and the function that `helium invite` makes one with. */
export function newRole(
  app: App,
  name: string,
  isTaken: (name: string) => boolean,
): { role: Role; files: SourceFile[] } {
  if (!isRoleName(name)) {
    throw new Failure(`"${name}" cannot name a role.`, {
      remedy: 'Use up to 40 letters, digits and spaces, such as "Store Keeper".',
    });
  }
  const wanted = pascalCase(name);
  const same = (other: string) =>
    app.model.objects.find((each) => each.name.toLowerCase() === other.toLowerCase());
  const namesake = same(wanted);
  if (namesake && !namesake.builtIn) {
    throw new Failure(`${namesake.name} is an object, but not a role.`, {
      remedy: `If users are to sign in as one, put @Role("${name}") before it. Otherwise choose another name.`,
    });
  }
  const object = firstFree(
    [wanted, `${wanted}User`],
    (each) => isTaken(each) || same(each) !== undefined,
  );
  const unit = firstFree([`${object}Invitations`], isTaken);
  const model = [
    '// A role is a kind of user. Each one who signs in has one of these objects.',
    `@Role("${name}")`,
    block(`persistent object ${object}`, 'string fullName;'),
  ];
  const invitations = paragraphs(`unit ${unit};`, [
    '// Makes the object of a user who is invited from the command line.',
    '@InviteUser',
    block(`${object} invite${object}()`, `return ${object}:new();`),
  ]);
  return {
    role: { name, object },
    files: [
      { path: `model/${object}.mez`, text: textOf(model) },
      { path: `services/${unit}.mez`, text: textOf(invitations) },
    ],
  };
}
