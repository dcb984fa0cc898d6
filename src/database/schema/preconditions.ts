/** What in the live database stands in the way of a change: rows that break it, and views. */
import { counted, idColumn, qualifiedName, quoteName } from '../../model/index.ts';
import { liveTable } from './catalogue.ts';
import type { Refusal } from './change.ts';
import { columnSubject, type Table } from './layout.ts';
import type { Check, ForeignKey, Index } from './table-elements.ts';
import type { PlanContext } from './plan-context.ts';

/** A column, or a whole table. */
export interface Storage {
  readonly table: string;
  readonly column?: string;
}

type Reader = Pick<PlanContext, 'client' | 'schema'>;
type LiveReader = Reader & Pick<PlanContext, 'relations'>;

/** The rows of a table, or the values in a column that are not null. */
export async function countValues({ client, schema }: Reader, storage: Storage): Promise<number> {
  const { table, column } = storage;
  const { rows } = await client.query<{ count: number }>(
    `SELECT count(${column === undefined ? '*' : quoteName(column)})::float8 AS count
     FROM ${qualifiedName(schema, table)}`,
  );
  return rows[0]?.count ?? 0;
}

export async function dependentViews(
  { client, schema }: Reader,
  { table, column }: Storage,
  action: string,
): Promise<Refusal[]> {
  const { rows } = await client.query<{ space: string; name: string; materialised: boolean }>(
    `SELECT DISTINCT nspname AS space, relname AS name, relkind = 'm' AS materialised
     FROM pg_depend
     JOIN pg_rewrite rule ON classid = 'pg_rewrite'::regclass AND objid = rule.oid
     JOIN pg_class view ON view.oid = ev_class AND relkind IN ('v', 'm')
     JOIN pg_namespace space ON space.oid = relnamespace
     LEFT JOIN pg_attribute ON attrelid = refobjid AND attnum = refobjsubid
     WHERE refclassid = 'pg_class'::regclass AND refobjid = $1::regclass
       AND ($2::text IS NULL OR attname = $2)
     ORDER BY 1, 2`,
    [qualifiedName(schema, table), column],
  );
  return rows.map(({ space, name, materialised }) => ({
    problem: `${action} is blocked by the ${materialised ? 'materialised ' : ''}view ${space === schema ? name : `${space}.${name}`}, which reads it.`,
    remedy: 'Drop the view first. If a script creates it, the migration will create it again:',
    sql: [`DROP ${materialised ? 'MATERIALIZED ' : ''}VIEW ${qualifiedName(space, name)}`],
  }));
}

/** How many rows a condition on one column does not hold for, with the first few ids. */
export async function rowsBreaking(
  { client, schema, relations }: LiveReader,
  table: Table,
  { column, condition }: Pick<Check, 'column' | 'condition'>,
): Promise<string | undefined> {
  const live = liveTable(relations, table.name);
  const type = table.columns.find(({ name }) => name === column)?.type;
  if (!live || type === undefined) return undefined;
  // The column is read as it will be, so that a dry run finds what a real one would.
  const source = live.columns.get(column);
  const widened = source?.type === 'integer' ? `::${type}` : '';
  const value = source ? quoteName(source.name) + widened : `NULL::${type}`;
  const id = live.columns.has(idColumn) ? idColumn : value;
  const { rows } = await client.query<{ id: string; count: number }>(
    `SELECT ${idColumn} AS id, count(*) OVER ()::float8 AS count
     FROM (SELECT ${id} AS ${idColumn}, ${value} AS ${quoteName(column)}
           FROM ${qualifiedName(schema, live.name)}) AS candidate
     WHERE NOT (${condition}) ORDER BY 1 LIMIT 3`,
  );
  const count = rows[0]?.count;
  if (count === undefined) return undefined;
  const ids = rows.map((row) => row.id).join(', ');
  return `${counted(count, 'row')} (${count > rows.length ? 'such as ' : ''}${ids})`;
}

/** Refuses a new constraint that rows already in the table would break. */
export async function violations(
  reader: LiveReader,
  table: Table,
  element: Check | ForeignKey | Index,
): Promise<Refusal[]> {
  const requirement = requirementOf(reader, table, element);
  const rows = requirement && (await rowsBreaking(reader, table, { ...element, ...requirement }));
  if (!rows) return [];
  const problem = `${columnSubject(table, element.column)} ${requirement.breach} in ${rows}.`;
  return [{ problem, remedy: requirement.remedy }];
}

export async function brokenChecks(
  reader: LiveReader,
  checks: readonly { readonly table: Table; readonly check: Check }[],
): Promise<Refusal[]> {
  const refusals: Refusal[] = [];
  for (const { table, check } of checks) refusals.push(...(await violations(reader, table, check)));
  return refusals;
}

function requirementOf(
  { schema, relations }: LiveReader,
  table: Table,
  element: Check | ForeignKey | Index,
) {
  if (element.kind === 'check') {
    return {
      condition: element.condition,
      breach: `breaks its validator's ${element.rule}`,
      remedy:
        'Correct the rows with an UPDATE in a file under sql-scripts/, which runs before the ' +
        'constraint is added, or relax the validator.',
    };
  }
  const live = liveTable(relations, table.name);
  const source = live?.columns.get(element.column);
  if (!live || source?.type !== 'uuid') return undefined;
  const value = `candidate.${quoteName(element.column)}`;
  const remedy = 'Correct the rows by hand, with "helium db sql".';
  if (element.kind === 'foreign key') {
    const target = liveTable(relations, element.target);
    const exists = target
      ? `EXISTS (SELECT FROM ${qualifiedName(schema, target.name)} t WHERE t.${idColumn} = ${value})`
      : 'false';
    const breach = `refers to a row that is not in ${element.target}`;
    return { condition: `${value} IS NULL OR ${exists}`, breach, remedy };
  }
  if (!element.unique) return undefined;
  const name = quoteName(source.name);
  const repeated = `SELECT ${name} FROM ${qualifiedName(schema, live.name)} GROUP BY 1 HAVING count(${name}) > 1`;
  const breach = 'is one-to-one, but has the same value as another row';
  return { condition: `${value} NOT IN (${repeated})`, breach, remedy };
}
