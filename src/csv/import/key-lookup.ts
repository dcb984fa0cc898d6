/**
 * Finds the stored object that a row updates, for `--key`. Attributes have no indexes, so this
 * first makes one in a temporary table, and the memory that it takes is the database's.
 */
import { columnType, idColumn, quoteName } from '../../model/index.ts';
import { type Context, encode, type Shape } from '../../runtime/index.ts';
import { quoted } from '../quoted.ts';
import { type Column, storedName, typeOf } from '../columns.ts';
import { type Entry, isGood, type Lookup, reject } from './entry.ts';
import { digest } from './links/keys.ts';

interface Found {
  /** Counts the entries from 1. */
  readonly n: number;
  readonly id: string | null;
  readonly count: number;
  /** The first line of the file that has these values. */
  readonly line: number;
}

export async function keyLookup(
  context: Context,
  shape: Shape,
  key: readonly Column[],
): Promise<Lookup> {
  const find = await indexOf(context, shape, key);
  const column = key[0]?.header;
  return async (entries) => {
    for (const entry of entries.filter(isGood)) {
      if (key.some(({ position }) => entry.values[position] !== null)) continue;
      reject(entry, {
        column,
        message: 'The key is empty.',
        remedy: 'With --key, every row needs one.',
      });
    }
    await find(entries.filter(isGood), (entry, { id, count, line }) => {
      if (line !== entry.row.line) {
        const message = `${shown(entry, key)} is also the key of line ${line}.`;
        reject(entry, { column, message, remedy: 'Keep one of the two rows.' });
      } else if (count > 1) {
        const message = `${shown(entry, key)} matches more than one stored ${shape.name}.`;
        reject(entry, { column, message, remedy: 'Add another --key to tell them apart.' });
      } else entry.existing = id ?? undefined;
    });
  };
}

function shown({ row }: Entry, columns: readonly Column[]): string {
  return columns.map(({ position }) => quoted(row.cells[position] ?? '')).join(' with ');
}

/** Knows the objects that were stored when the import began. */
async function indexOf(context: Context, shape: Shape, columns: readonly Column[]) {
  const client = await context.session.begin();
  const index = 'pg_temp.helium_keys';
  await client.query(
    `CREATE TEMPORARY TABLE ${index} ON COMMIT DROP AS
     SELECT ${digest(columns.map((column) => `t.${quoteName(storedName(column))}`))} AS key,
       min(t.${idColumn}::text COLLATE "C") AS id, count(*)::int AS count, NULL::int AS line
     FROM ${context.tables.of(shape).source} t GROUP BY 1;
     ALTER TABLE ${index} ADD PRIMARY KEY (key)`,
  );
  const names = columns.map((_, at) => `c${at}`);
  const arrays = columns.map((column, at) => `$${at + 2}::${columnType(typeOf(column))}[]`);
  const text = `
    WITH sought AS (
      SELECT ${digest(names)} AS key, line, n::int
      FROM unnest($1::int[], ${arrays.join(', ')}) WITH ORDINALITY v (line, ${names.join(', ')}, n)
    ), found AS (
      INSERT INTO ${index} AS i (key, count, line) SELECT key, 0, min(line) FROM sought GROUP BY key
      ON CONFLICT (key) DO UPDATE SET line = coalesce(i.line, excluded.line) RETURNING *
    )
    SELECT n, id, count, found.line FROM sought JOIN found USING (key)`;

  return async (entries: readonly Entry[], use: (entry: Entry, found: Found) => void) => {
    const { rows } = await client.query<Found>(text, [
      entries.map(({ row }) => row.line),
      ...columns.map((column) =>
        entries.map(({ values }) => encode(values[column.position], typeOf(column))),
      ),
    ]);
    for (const found of rows) {
      const entry = entries[found.n - 1];
      if (entry) use(entry, found);
    }
  };
}
