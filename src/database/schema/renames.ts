/** Plans renames, and gives the situation as it will be after them for the rest of the plan. */
import { counted, quoteName, type Model } from '../../model/index.ts';
import { liveTable, type Relation } from './catalogue.ts';
import { change } from './change.ts';
import { alterTable, dropStorage, primaryKeyName } from './ddl.ts';
import { movesOf, sameName, type Move, type Rename } from './former-names.ts';
import { byName, type History } from './history.ts';
import type { Link } from './links.ts';
import { countValues, dependentViews } from './obstacles.ts';
import type { Findings, Situation } from './situation.ts';

export async function planRenames(
  before: Situation,
  model: Model,
  renames: readonly Rename[],
  findings: Findings,
): Promise<Situation> {
  if (renames.length === 0) return before;
  const relations = structuredClone(new Map(before.relations));
  let { history } = before;
  for (const move of movesOf(model, renames)) {
    const moved = await planMove({ ...before, relations }, move, findings);
    if (moved) history = movedHistory(history, move);
  }
  const links = history.links.map((link) => renamedLink(link, renames));
  return { ...before, relations, history: { ...history, links } };
}

interface Draft extends Situation {
  readonly relations: Map<string, Relation>;
}

async function planMove(draft: Draft, move: Move, findings: Findings): Promise<boolean> {
  const { schema, relations } = draft;
  const { table, from, to } = move;
  const parent = table === undefined ? undefined : liveTable(relations, table);
  // A table that is yet to be made has nothing to keep: the same command works on an empty database.
  if (table !== undefined && !parent) return false;
  const names: Map<string, { name: string }> = parent?.columns ?? relations;
  const [oldName, newName] = [from, to].map((name) => (table ? `${table}.${name}` : name));
  const noun = parent ? 'column' : 'table';
  const source = parent ? parent.columns.get(from) : liveTable(relations, from);
  if (!source) {
    if (names.has(to)) {
      findings.notices.push(
        `There is no ${noun} ${oldName} to rename, and ${to} is there already.`,
      );
    } else if (draft.history.tables.length > 0) {
      findings.refusals.push({
        problem: `There is no ${noun} ${oldName} to rename to ${to}.`,
        remedy: 'Check the old name that was given to --rename.',
      });
    }
    return false;
  }

  const statements: string[] = [];
  if (names.has(to)) {
    // An earlier migration, such as a reload's, has already added the new name beside the old.
    const place = parent ? { table: parent.name, column: to } : { table: to };
    const values = await countValues(draft, place);
    if (values > 0) {
      findings.refusals.push({
        problem: `The ${noun} ${oldName} cannot be renamed, because ${newName} already holds data in ${counted(values, 'row')}.`,
        remedy: `Copy over what you want to keep, then drop ${oldName} with "helium migrate --prune".`,
      });
      return false;
    }
    findings.refusals.push(...(await dependentViews(draft, place, `Replacing ${newName}`)));
    statements.push(...vacate(draft, move));
  }
  if (table === undefined) {
    statements.push(alterTable(schema, from, `RENAME TO ${quoteName(to)}`));
    const [oldKey, newKey] = [primaryKeyName(from), primaryKeyName(to)];
    if (relations.get(from)?.parts.has(oldKey)) {
      statements.push(
        alterTable(schema, to, `RENAME CONSTRAINT ${quoteName(oldKey)} TO ${quoteName(newKey)}`),
      );
    }
  } else {
    statements.push(alterTable(schema, table, `RENAME ${quoteName(from)} TO ${quoteName(to)}`));
  }
  findings.changes.push(change(`Rename the ${noun} ${oldName} to ${to}`, statements));
  names.delete(from);
  names.set(to, source);
  return true;
}

/** Drops the empty table or column that has the new name, and forgets the parts that go with it. */
function vacate({ schema, layout, relations }: Draft, { table, to }: Move): string[] {
  // Checked again under the table's lock, in case a running server has written since the count.
  const mustBeEmpty = (condition: string) =>
    alterTable(schema, table ?? to, `ADD CONSTRAINT must_be_empty CHECK (${condition})`);
  if (table !== undefined) {
    const parts = relations.get(table)?.parts;
    for (const part of parts?.values() ?? []) if (part.column === to) parts?.delete(part.name);
    return [mustBeEmpty(`${quoteName(to)} IS NULL`), dropStorage(schema, table, to)];
  }
  for (const { name, parts } of layout.tables) {
    for (const part of parts) {
      if (part.kind === 'foreign key' && part.target === to)
        relations.get(name)?.parts.delete(part.name);
    }
  }
  // No view reads it, so all that can depend on it is foreign keys.
  return [mustBeEmpty('false'), `${dropStorage(schema, to)} CASCADE`];
}

function movedHistory({ tables, links }: History, { table, from, to }: Move): History {
  const moved = (name: string) => (name === from ? to : name);
  const movedAll = <T extends { readonly name: string }>(items: readonly T[]) =>
    byName(items).has(from)
      ? items.filter(({ name }) => name !== to).map((each) => ({ ...each, name: moved(each.name) }))
      : items;
  if (table === undefined) {
    return {
      tables: movedAll(tables),
      links: links.map((link) => ({ ...link, table: moved(link.table) })),
    };
  }
  return {
    tables: tables.map((each) =>
      each.name === table ? { ...each, columns: movedAll(each.columns) } : each,
    ),
    links: links.map((link) =>
      link.table === table
        ? { ...link, ownColumn: moved(link.ownColumn), targetColumn: moved(link.targetColumn) }
        : link,
    ),
  };
}

function renamedLink(link: Link, renames: readonly Rename[]): Link {
  const renamed = (object: string | undefined, name: string) =>
    renames.find((each) => sameName(each.object, object) && sameName(each.from, name))?.to ?? name;
  const owner = renamed(undefined, link.owner);
  return {
    ...link,
    owner,
    name: renamed(owner, link.name),
    target: renamed(undefined, link.target),
  };
}
