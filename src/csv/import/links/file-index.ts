import type { Context } from '../../../runtime/index.ts';
import type { Table } from '../../parser/table.ts';
import { digest, foldingOf } from './keys.ts';

const rowsPerInsert = 5_000;

/** Gives for each text the last line that has it in the column, in any case and with any accents. */
export type FileIndex = (texts: readonly string[]) => Promise<(number | null)[]>;

/** It reads the whole file into a temporary table, but only once it is first asked. */
export function fileIndex(context: Context, table: Table, position: number): FileIndex {
  const name = `pg_temp.helium_column_${position}`;
  let built: Promise<string> | undefined;

  /** Gives the SQL for the key of `v.text`. */
  async function build(): Promise<string> {
    const client = await context.session.begin();
    const key = digest([(await foldingOf(client))('v.text')]);
    await client.query(`CREATE TEMPORARY TABLE ${name} (key bytea, line int) ON COMMIT DROP`);
    const texts: string[] = [];
    const lines: number[] = [];
    const insert = () =>
      client.query(
        `INSERT INTO ${name} SELECT ${key}, line FROM unnest($1::text[], $2::int[]) v (text, line)`,
        [texts.splice(0), lines.splice(0)],
      );
    for (const { cells, line } of table.rows()) {
      texts.push(cells[position] ?? '');
      if (lines.push(line) === rowsPerInsert) await insert();
    }
    await insert();
    await client.query(`CREATE INDEX ON ${name} (key, line)`);
    return key;
  }

  return async (texts) => {
    if (texts.length === 0) return [];
    const key = await (built ??= build());
    const client = await context.session.begin();
    const { rows } = await client.query<{ line: number | null }>(
      `SELECT (SELECT max(line) FROM ${name} WHERE key = sought) AS line
       FROM (SELECT ${key} AS sought, n FROM unnest($1::text[]) WITH ORDINALITY v (text, n) OFFSET 0) s
       ORDER BY n`,
      [texts],
    );
    return rows.map(({ line }) => line);
  };
}
