/** Works out every file of one object's views, and writes nothing. */
import { format } from '../../compiler/format/index.ts';
import type { SourceFile } from '../../compiler/index.ts';
import { type App, Failure } from '../../model/index.ts';
import type { ProjectFiles } from '../read.ts';
import { Access, mayRead } from './access.ts';
import { declaredAttributes, hasInput, lacksPortableInput } from './attributes.ts';
import { detailView } from './detail-view.ts';
import { formView } from './form-view.ts';
import { type Addition, additionsFor } from './language-files.ts';
import { listView } from './list-view.ts';
import { type Plan, planViews } from './plan.ts';
import { presenter } from './presenter.ts';
import { findRole, newRole, rolesOf, unknownRole } from './role.ts';
import { chooseStem, findObject, nameTest } from './subject.ts';
import { presenterTests } from './tests.ts';

export interface ViewsRequest {
  readonly object: string;
  readonly role: string;
  /** Whether to add the role if the app lacks it. An app's first role is always added. */
  readonly newRole?: boolean | undefined;
  /** What the names of the views start with. */
  readonly name?: string | undefined;
  readonly plural?: string | undefined;
}

export interface Views {
  readonly object: string;
  readonly role: string;
  readonly files: readonly SourceFile[];
  readonly additions: readonly Addition[];
  /** What the user would not expect of the files, in whole sentences. */
  readonly notes: readonly string[];
}

export function viewsFor(
  project: ProjectFiles & { readonly app: App },
  request: ViewsRequest,
): Views {
  const { app, sources } = project;
  const object = findObject(app, request.object.trim());
  const isTaken = nameTest(
    app,
    sources.files.map(({ path }) => path),
  );
  const typedRole = request.role.trim();
  const known = findRole(app, typedRole);
  if (!known && !request.newRole && rolesOf(app).length > 0) throw unknownRole(app, typedRole);
  const { role, files: roleFiles } = known
    ? { role: known, files: [] }
    : newRole(app, typedRole, isTaken);

  const access = new Access(app, project, role);
  if (!mayRead(role.name, object)) {
    throw new Failure(`@RolesAllowed does not let ${role.name} read ${object.name}.`, {
      remedy: `Choose another role, or put @RolesAllowed("${role.name}", "rw") before ${object.name}.`,
    });
  }
  if (request.plural !== undefined && !/^[^{}\p{Control}]{1,60}$/u.test(request.plural.trim()))
    throw new Failure('The plural must be one short line, with no braces.', {
      remedy: 'Write it as in a sentence: --plural "lay-bys".',
    });
  const stem = chooseStem(app, isTaken, { object, role, given: request.name });
  const plan = planViews(app, access, {
    object: access.object(object.name),
    stem,
    plural: request.plural?.trim(),
  });
  const { names, messages, isWritable } = plan;

  const tests = presenterTests(plan);
  const view = (name: string, text: string) => ({ path: `web-app/views/${name}.vxml`, text });
  const files = [
    ...roleFiles,
    view(names.list, listView(plan)),
    ...(isWritable ? [view(names.form, formView(plan))] : []),
    view(names.detail, detailView(plan)),
    { path: `web-app/presenters/${names.presenter}.mez`, text: presenter(plan) },
    { path: `tests/${names.tests}.mez`, text: tests.text },
  ];
  supplyModelTexts(plan);
  return {
    object: object.name,
    role: role.name,
    files: files.map(formatted),
    additions: additionsFor(
      sources,
      app.translations,
      messages.added,
      `The views of ${object.name}`,
    ),
    notes: [
      ...(known ? [] : [`${role.name} is a new role.`]),
      ...omissions(plan),
      ...tests.unfilled.map(
        (name) => `The tests fail until you give ${name} a valid value in ${names.tests}.`,
      ),
    ],
  };
}

function formatted(file: SourceFile): SourceFile {
  const result = format(file);
  if (!result.ok) throw new Error(`${file.path} could not be formatted, because ${result.reason}.`);
  return { path: file.path, text: result.text };
}

/** The members of the object's enums, and the messages of all validators, which `--strict` asks for. */
function supplyModelTexts({ app, object, messages }: Plan): void {
  const used = declaredAttributes(object).flatMap(({ type }) =>
    type.kind === 'enum' ? type.name : [],
  );
  for (const each of app.model.enums) if (used.includes(each.name)) messages.supplyEnum(each);
  messages.supplyValidations(app.model.objects);
}

function omissions({ access, object, isWritable }: Plan): string[] {
  const role = access.role.name;
  const why = access.isDatabaseView(object) ? 'it is a database view' : `${role} may only read it`;
  const links = object.relationships.flatMap(({ name, target, stored, origin }) => {
    if (origin === 'unnamed') return [];
    if (!stored) return `${object.name}.${name} is left out, because it is not stored.`;
    return mayRead(role, access.object(target))
      ? []
      : `${object.name}.${name} is left out, because ${role} may not read ${target}.`;
  });
  const unportable = declaredAttributes(object)
    .filter((each) => isWritable && lacksPortableInput(each))
    .map((each) => {
      const [name, type] = [`${object.name}.${each.name}`, each.type.kind];
      return hasInput(each)
        ? `${name} is required, so the form has an input for it. Helium documents none for a ${type}.`
        : `${name} is shown but not edited, because Helium documents no input for a ${type}.`;
    });
  return [
    ...(isWritable ? [] : [`${object.name} has no form, because ${why}.`]),
    ...(isWritable && object.role !== undefined
      ? [`With the form, ${role} can invite a new ${object.role}.`]
      : []),
    ...access
      .restrictedAttributes(object.name)
      .map((name) => `${object.name}.${name} is left out, because it has @Restrict.`),
    ...links,
    ...unportable,
  ];
}
