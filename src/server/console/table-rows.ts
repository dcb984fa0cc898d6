/** Reads the app's tables as text, whatever their types, so that it shows what is really stored. */
import type { Database } from '../../database/index.ts';
import {
  createdColumn,
  idColumn,
  qualifiedName,
  quoteName,
  type ScalarType,
  tableName,
} from '../../model/index.ts';
import type { End, Runtime, Shape } from '../../runtime/index.ts';

export interface ListedColumn {
  readonly heading: string;
  /** Its value in SQL, from the row `t`. */
  readonly value: string;
  readonly kind: ScalarType['kind'];
  /** The object whose id it holds. */
  readonly target?: string | undefined;
}

export interface Listing {
  readonly name: string;
  readonly table: string;
  readonly kind?: 'view' | 'links' | undefined;
  readonly builtIn: boolean;
  /** What to select from. */
  readonly source: string;
  readonly columns: readonly ListedColumn[];
  /** An `ORDER BY` list in which no two rows tie. */
  readonly order: string;
}

interface Filter {
  /** The SQL that follows `FROM`. */
  readonly text: string;
  readonly values: string[];
}

const longestCell = 300;

const valueOf = (column: string) => `t.${quoteName(column)}`;

export function listingsOf(runtime: Runtime): Listing[] {
  return runtime.shapes
    .all()
    .filter(({ persistent }) => persistent)
    .flatMap((shape) => [
      objectsOf(runtime, shape),
      ...shape.ends.flatMap((end) => linksOf(runtime, end)),
    ])
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
}

function objectsOf(runtime: Runtime, shape: Shape): Listing {
  const { source, isView, columns } = runtime.tables.of(shape);
  const listed = columns.map(({ name, slot, type: { kind }, end }) => ({
    heading: end?.name ?? shape.fields[slot]?.name ?? name,
    value: kind === 'blob' ? `octet_length(${valueOf(name)})` : valueOf(name),
    kind,
    target: end?.target.name,
  }));
  // The attributes of a user's identity are mostly empty, so they come after the app's own.
  const isOurs = ({ heading }: ListedColumn) => shape.findField(heading)?.origin === 'identity';
  return {
    name: shape.name,
    table: tableName(shape.name),
    kind: isView ? 'view' : undefined,
    builtIn: shape.type.builtIn,
    source,
    columns: [
      { heading: '_id', value: valueOf(idColumn), kind: 'uuid' },
      ...listed.filter((column) => !isOurs(column)),
      ...listed.filter(isOurs),
      { heading: createdColumn, value: valueOf(createdColumn), kind: 'datetime' },
    ],
    order: `${valueOf(createdColumn)} DESC, ${valueOf(idColumn)} DESC`,
  };
}

function linksOf({ database }: Runtime, end: End): Listing[] {
  const { storage, stored, relationship, owner, target } = end;
  if (!stored || storage.kind !== 'link-table' || relationship.origin !== 'declared') return [];
  const column = (name: string, shape: Shape) =>
    ({ heading: name, value: valueOf(name), kind: 'uuid', target: shape.name }) as const;
  const columns = [column(storage.ownColumn, owner), column(storage.targetColumn, target)];
  return [
    {
      name: `${owner.name}.${end.name}`,
      table: storage.table,
      kind: 'links',
      builtIn: owner.type.builtIn,
      source: qualifiedName(database.schema, storage.table),
      columns,
      order: columns.map(({ value }) => value).join(', '),
    },
  ];
}

/** By an id, in the first column, or else by a text in any. */
export function filterOf(
  { source, columns }: Listing,
  { search, id }: Record<'search' | 'id', string>,
): Filter {
  const values = columns.map(({ value }) => value);
  if (id) return { text: `${source} t WHERE ${values[0] ?? ''} = $1`, values: [id] };
  if (!search) return { text: `${source} t`, values: [] };
  const tests = values.map((value) => `strpos(lower(${value}::text), lower($1)) > 0`);
  return { text: `${source} t WHERE ${tests.join(' OR ')}`, values: [search] };
}

/** `sort` is a column's heading, after a hyphen for descending. Any other gives the newest first. */
export async function readRows(
  { pool }: Database,
  { columns, order }: Listing,
  filter: Filter,
  sort: string,
  { limit, offset }: Record<'limit' | 'offset', number>,
): Promise<(string | null)[][]> {
  const sorted = columns.find(({ heading }) => heading === sort.replace(/^-/, ''));
  const first = sorted
    ? `${sorted.value} ${sort.startsWith('-') ? 'DESC' : 'ASC'} NULLS LAST, `
    : '';
  const cells = columns.map(({ value, kind }) =>
    kind === 'blob' ? `${value} || ' bytes'` : `left(${value}::text, ${longestCell + 1})`,
  );
  const { rows } = await pool.query<(string | null)[]>({
    text: `SELECT ${cells.join(', ')} FROM ${filter.text} ORDER BY ${first}${order} LIMIT ${limit} OFFSET ${offset}`,
    values: filter.values,
    rowMode: 'array',
  });
  const shorten = (text: string | null) =>
    text && text.length > longestCell ? `${text.slice(0, longestCell)}…` : text;
  return rows.map((row) => row.map(shorten));
}
