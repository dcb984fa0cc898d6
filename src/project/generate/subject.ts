/** Finds the object that views are asked for, and a free name for them. */
import { type App, closestName, Failure, type ObjectType } from '../../model/index.ts';
import { mayRead, type Role } from './access.ts';
import { firstFree, namesFrom } from './names.ts';
import { capitalised } from './words.ts';

export const quotedList = (names: readonly string[]) => names.map((name) => `"${name}"`).join(', ');

/** The objects that views can be generated for. */
export function storedObjects({ model }: App): ObjectType[] {
  return model.objects.filter(({ persistent, builtIn }) => persistent && !builtIn);
}

export const howToAddObject =
  'Declare one in a file of model/, such as:\n  persistent object Tool { string name; }';

export function findObject(app: App, typed: string): ObjectType {
  const { objects } = app.model;
  const found =
    objects.find(({ name }) => name === typed) ??
    objects.find(({ name }) => name.toLowerCase() === typed.toLowerCase());
  if (found?.builtIn)
    throw new Failure(`${found.name} is built in.`, {
      remedy: "Name one of the app's own objects.",
    });
  if (found && !found.persistent) {
    throw new Failure(`${found.name} lives in memory, so there are none to list.`, {
      remedy: `To store it, declare it as "persistent object ${found.name}".`,
    });
  }
  if (found) return found;

  const names = storedObjects(app).map(({ name }) => name);
  const closest = closestName(typed, names);
  const others = names.length > 0 ? `Its objects are ${quotedList(names)}.` : howToAddObject;
  throw new Failure(`The app has no object "${typed}".`, {
    remedy: closest ? `Did you mean "${closest}"?` : others,
  });
}

/** Whether a unit, a view or a file has the name. Letter case is ignored, as many file systems do. */
export function nameTest(app: App, paths: readonly string[]): (name: string) => boolean {
  const taken = [
    ...[...app.functions, ...app.variables].map(({ unit }) => unit),
    ...paths.flatMap((path) => /([^/]+)\.(?:mez|vxml)$/.exec(path)?.[1] ?? []),
  ];
  const folded = new Set(taken.map((name) => name.toLowerCase()));
  return (name) => folded.has(name.toLowerCase());
}

export interface StemRequest {
  readonly object: ObjectType;
  readonly role: Role;
  readonly given: string | undefined;
}

/** `Tool` names `ToolList` and the rest. If that is taken, the role's name goes first. */
export function chooseStem(
  app: App,
  isTaken: (name: string) => boolean,
  request: StemRequest,
): string {
  const { object, role, given } = request;
  const clash = (stem: string) => Object.values(namesFrom(stem)).find(isTaken);
  if (given !== undefined) {
    const remedy = 'Give --name another, such as "Overdue", for OverdueList and OverdueForm.';
    if (!/^[A-Za-z]\w{0,59}$/.test(given))
      throw new Failure(
        `"${given}" cannot start the name of a view: use up to 60 letters and digits.`,
        { remedy },
      );
    const taken = clash(given);
    if (taken) throw new Failure(`The app already has ${taken}. Nothing was changed.`, { remedy });
    return given;
  }

  const earlier = generatedList(app, object, role.name);
  if (earlier) {
    throw new Failure(`${role.name} already has views of ${object.name}. Nothing was changed.`, {
      place: { file: earlier.file },
      remedy:
        'Edit them, or delete them with their presenter and test. For a second set, give --name.',
    });
  }
  const plain = capitalised(object.name);
  return firstFree([plain, capitalised(role.object) + plain], (stem) => clash(stem) !== undefined);
}

/** Those that are not roles, and that the role may read but has no generated views of. */
export function objectsWithoutViews(app: App, role: string): string[] {
  return storedObjects(app)
    .filter(
      (object) =>
        object.role === undefined && mayRead(role, object) && !generatedList(app, object, role),
    )
    .map(({ name }) => name);
}

function generatedList(app: App, object: ObjectType, role: string) {
  return app.menu
    .filter(({ roles }) => roles.includes(role))
    .flatMap(({ view }) => app.views.get(view) ?? [])
    .find(({ name, unit }) => {
      const { list, presenter } = namesFrom(name.replace(/List$/, ''));
      const held = app.variables.find((variable) => variable.unit === presenter)?.type;
      return (
        name === list && unit === presenter && held?.kind === 'object' && held.name === object.name
      );
    });
}
