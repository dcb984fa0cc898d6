/** An enum's member is stored as its name, so renaming it changes the rows that hold it. */
import {
  columnName,
  Failure,
  qualifiedName,
  quoteName,
  tableName,
  type Model,
} from '../../model/index.ts';
import { liveTable } from './catalogue.ts';
import { change, type Change } from './change.ts';
import { renameText, sameName, type Rename } from './former-names.ts';
import { byName, type ManagedSchema } from './managed.ts';
import type { Findings, PlanContext } from './plan-context.ts';
import { rowsBreaking } from './preconditions.ts';
import { literal } from './sql.ts';

export function renamesMember({ enums }: Model, { object }: Rename): boolean {
  return enums.some(({ name }) => sameName(name, object));
}

/** The attributes that store the enum, each with the names of its table and column. */
export function columnsOfEnum({ objects }: Model, name: string | undefined) {
  return objects
    .filter(({ persistent }) => persistent)
    .flatMap((object) =>
      object.attributes
        .filter(({ type }) => type.kind === 'enum' && sameName(type.name, name))
        .map((attribute) => ({
          subject: `${object.name}.${attribute.name}`,
          table: tableName(object.name),
          column: columnName(attribute),
        })),
    );
}

/** Gives the managed tables with the member under its new name. */
export async function planMemberRename(
  context: PlanContext,
  model: Model,
  rename: Rename,
  findings: Findings,
): Promise<ManagedSchema> {
  verify(rename, model);
  const { schema, layout, relations } = context;
  const { from, to } = rename;
  const managed = structuredClone(context.managed);
  const found = new Set<'old name' | 'new name' | 'neither'>();
  for (const { subject, table: name, column } of columnsOfEnum(model, rename.object)) {
    const table = byName(layout.tables).get(name);
    if (!table || liveTable(relations, name)?.columns.get(column)?.type !== 'text') continue;
    const known = byName(byName(managed.tables).get(name)?.columns ?? []).get(column);
    const quoted = quoteName(column);
    // A reload may have taken the new model already, and left the rows as they were.
    const condition = `${quoted} <> ${literal(from)}`;
    if (
      !known?.members?.includes(from) &&
      !(await rowsBreaking(context, table, { column, condition }))
    ) {
      found.add(known?.members?.includes(to) === false ? 'neither' : 'new name');
      continue;
    }
    found.add('old name');
    if (known) Object.assign(known, { members: known.members?.map((m) => (m === from ? to : m)) });
    const update = memberUpdate(schema, name, column, rename);
    findings.changes.push(
      change(`Change ${from} to ${to} in ${subject}`, [update], {
        blocks: 'writes',
        tables: [name],
        duration: 'rewrite',
        purpose: 'rename',
        breaks: `The running release does not know the value ${to} in ${subject}, and goes on writing ${from}. Once it has stopped, migrate again to change those rows too.`,
        onlineRemedy: `Add ${to} beside ${from} and release that. Then change the rows with an UPDATE marked "-- helium: online" in a script, and remove ${from}.`,
      }),
    );
  }
  if (found.has('old name')) return managed;
  if (found.has('neither')) {
    findings.refusals.push({
      problem: `${renameText(rename)}: the database has nothing under the name ${from}.`,
      remedy: 'Check the old name, and its capitals.',
    });
  } else if (found.has('new name')) {
    findings.notices.push(`${renameText(rename)} has nothing to do: no row holds ${from}.`);
  }
  return managed;
}

function memberUpdate(schema: string, table: string, column: string, { from, to }: Rename) {
  const quoted = quoteName(column);
  return `UPDATE ${qualifiedName(schema, table)} SET ${quoted} = ${literal(to)} WHERE ${quoted} = ${literal(from)}`;
}

/** For the rows that a release from before these renames has written since. It locks no table. */
export async function planLateMembers(
  context: Pick<PlanContext, 'client' | 'schema' | 'layout' | 'relations'>,
  model: Model,
  renames: readonly Rename[],
): Promise<Change[]> {
  const { schema, layout, relations } = context;
  const changes: Change[] = [];
  for (const rename of renames) {
    const { object, from, to } = rename;
    for (const { subject, table: name, column } of columnsOfEnum(model, object)) {
      const table = byName(layout.tables).get(name);
      if (!table || liveTable(relations, name)?.columns.get(column)?.type !== 'text') continue;
      const condition = `${quoteName(column)} <> ${literal(from)}`;
      const rows = await rowsBreaking(context, table, { column, condition });
      if (!rows) continue;
      changes.push(
        change(
          `Change ${from} to ${to} in ${subject}, in ${rows} written since the rename`,
          [memberUpdate(schema, name, column, rename)],
          { tables: [name], duration: 'scan' },
        ),
      );
    }
  }
  return changes;
}

function verify(rename: Rename, { enums }: Model): void {
  const { object = '', from, to } = rename;
  const members = enums.find(({ name }) => sameName(name, object))?.members ?? [];
  if (!members.includes(to)) {
    throw new Failure(`${renameText(rename)}: ${object} has no member ${to}.`, {
      remedy: 'Give the old name first, then the one in the model, each with its own capitals.',
    });
  }
  if (members.includes(from)) {
    throw new Failure(`${renameText(rename)}: ${object} still has ${from}.`, {
      remedy: 'Rename it in the model first.',
    });
  }
}
