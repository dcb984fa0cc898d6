/** Plans renames, and gives the context as it will be after them for the rest of the plan. */
import { counted, quoteName, type Model } from '../../model/index.ts';
import { liveTable, type Relation } from './catalogue.ts';
import { change, exclusive } from './change.ts';
import {
  alterTable,
  changeColumn,
  dropStorage,
  primaryKeyName,
  renameElement,
  renameTable,
} from './ddl.ts';
import { planElementRenames } from './element-renames.ts';
import { planMemberRename, renamesMember } from './enum-renames.ts';
import { movesOf, renameText, sameName, type Move, type Rename } from './former-names.ts';
import { byName, type ManagedSchema } from './managed.ts';
import type { Link } from './links.ts';
import { countValues, dependentViews } from './preconditions.ts';
import type { Findings, PlanContext } from './plan-context.ts';

export async function planRenames(
  before: PlanContext,
  model: Model,
  all: readonly Rename[],
  findings: Findings,
): Promise<PlanContext> {
  if (all.length === 0) return before;
  const renames = all.filter((rename) => !renamesMember(model, rename));
  const relations = structuredClone(new Map(before.relations));
  let { managed } = before;
  const outcomes = new Map<string, Outcome>();
  for (const move of movesOf(model, renames)) {
    const outcome = await planMove({ ...before, relations }, move, findings);
    outcomes.set(moveKey(move), outcome);
    if (outcome === 'moved') managed = withMove(managed, move);
  }
  for (const rename of renames) {
    const own = new Map(outcomes);
    const others = renames.filter((other) => other !== rename);
    for (const move of movesOf(model, others)) own.delete(moveKey(move));
    reportOutcome(rename, new Set(own.values()), findings);
  }
  const links = managed.links.map((link) => renamedLink(link, renames));
  let context: PlanContext = { ...before, relations, managed: { ...managed, links } };
  findings.changes.push(...planElementRenames(context));
  for (const rename of all.filter((each) => renamesMember(model, each)))
    context = { ...context, managed: await planMemberRename(context, model, rename, findings) };
  return context;
}

interface RenameContext extends PlanContext {
  readonly relations: Map<string, Relation>;
}

/** `done`: only the new name exists. `missing`: neither does. `early`: nor does what would hold them. */
type Outcome = 'moved' | 'refused' | 'done' | 'missing' | 'early';

function moveKey({ table, from, to }: Move): string {
  return [table, from, to].join();
}

/**
 * A rename may stay in a deployment script, and meet a database that is new or already renamed. One
 * that finds neither name is a slip, which would leave the data behind.
 */
function reportOutcome(rename: Rename, outcomes: ReadonlySet<Outcome>, findings: Findings): void {
  if (outcomes.has('moved') || outcomes.has('refused')) return;
  if (outcomes.has('done')) {
    findings.notices.push(
      `${renameText(rename)} has nothing to do: only the new name is in the database.`,
    );
  } else if (outcomes.has('missing')) {
    findings.refusals.push({
      problem: `${renameText(rename)}: the database has nothing under the name ${rename.from}.`,
      remedy: 'Check the old name.',
    });
  }
}

async function planMove(context: RenameContext, move: Move, findings: Findings): Promise<Outcome> {
  const { schema, layout, relations } = context;
  const { table, from, to } = move;
  const parent = table === undefined ? undefined : liveTable(relations, table);
  if (relations.size === 0 || (table !== undefined && !parent)) return 'early';
  const names: Map<string, { name: string }> = parent?.columns ?? relations;
  const source = parent ? parent.columns.get(from) : liveTable(relations, from);
  if (!source) return names.has(to) ? 'done' : 'missing';

  const [oldName, newName] = [from, to].map((name) => (table ? `${table}.${name}` : name));
  const noun = parent ? 'column' : 'table';
  const needed = layout.tables.find(({ name }) => name === table)?.columns ?? layout.tables;
  if (needed.some(({ name }) => name === from)) {
    findings.refusals.push({
      problem: `The ${noun} ${oldName} cannot be renamed, because the app still needs it.`,
      remedy: 'Check the old name that was given to --rename.',
    });
    return 'refused';
  }

  const statements: string[] = [];
  if (names.has(to)) {
    // An earlier migration, such as a reload's, has already added the new name beside the old.
    const place = parent ? { table: parent.name, column: to } : { table: to };
    const values = await countValues(context, place);
    if (values > 0) {
      findings.refusals.push({
        problem: `The ${noun} ${oldName} cannot be renamed, because ${newName} already holds data in ${counted(values, 'row')}.`,
        remedy: `Copy over what you want to keep, then drop ${oldName} with "helium migrate --prune".`,
      });
      return 'refused';
    }
    findings.refusals.push(...(await dependentViews(context, place, `Replacing ${newName}`)));
    statements.push(...(await dropEmptyTarget(context, move)));
  }
  if (table === undefined) {
    statements.push(...(await renameTable(schema, from, to)));
    const key = relations.get(from)?.elements.get(primaryKeyName(from));
    if (key) statements.push(renameElement(schema, to, key, primaryKeyName(to)));
  } else {
    statements.push(...(await changeColumn(schema, table, from, { name: to })));
  }
  const breaks = `The running release will fail wherever it uses the ${noun} ${oldName}, until it is replaced.`;
  const impact = exclusive(table ?? to, { purpose: 'rename', breaks });
  findings.changes.push(change(`Rename the ${noun} ${oldName} to ${to}`, statements, impact));
  names.delete(from);
  names.set(to, source);
  return 'moved';
}

/** Drops the empty table or column that has the new name, and forgets the elements that go with it. */
async function dropEmptyTarget(
  { schema, layout, relations }: RenameContext,
  { table, to }: Move,
): Promise<string[]> {
  // Checked again under the table's lock, in case a running server has written since the count.
  const mustBeEmpty = (condition: string) =>
    alterTable(schema, table ?? to, `ADD CONSTRAINT must_be_empty CHECK (${condition})`);
  if (table !== undefined) {
    const elements = relations.get(table)?.elements;
    for (const element of elements?.values() ?? [])
      if (element.column === to) elements?.delete(element.name);
    return [mustBeEmpty(`${quoteName(to)} IS NULL`), ...(await dropStorage(schema, table, to))];
  }
  for (const { name, elements } of layout.tables) {
    for (const element of elements) {
      if (element.kind === 'foreign key' && element.target === to)
        relations.get(name)?.elements.delete(element.name);
    }
  }
  // No view reads it, so all that can depend on it is foreign keys.
  return [
    mustBeEmpty('false'),
    ...(await dropStorage(schema, to)).map((drop) => `${drop} CASCADE`),
  ];
}

function withMove(managed: ManagedSchema, { table, from, to }: Move): ManagedSchema {
  const { tables, links } = managed;
  const moved = (name: string) => (name === from ? to : name);
  const movedAll = <T extends { readonly name: string }>(items: readonly T[]) =>
    byName(items).has(from)
      ? items.filter(({ name }) => name !== to).map((each) => ({ ...each, name: moved(each.name) }))
      : items;
  if (table === undefined) {
    return {
      ...managed,
      tables: movedAll(tables),
      links: links.map((link) => ({ ...link, table: moved(link.table) })),
    };
  }
  return {
    ...managed,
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
