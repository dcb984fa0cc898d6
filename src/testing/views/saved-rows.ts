/** Keeps a copy of a schema's rows, to put back whenever something has changed them. */
import { type Database, platformSchema, withTransaction } from '../../database/index.ts';
import { qualifiedName } from '../../model/index.ts';

/** The app's tables but the log, and of our own those that say who the users are. */
const tablesQuery = `
  SELECT format('%I.%I', nspname, relname) AS name,
    (SELECT string_agg(quote_ident(attname), ',') FROM pg_attribute
     WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '') AS columns,
    ARRAY(SELECT quote_ident(tgname) FROM pg_trigger
          WHERE tgrelid = c.oid AND NOT tgisinternal AND tgenabled = 'O' AND tgname !~ '^__he_') AS triggers
  FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
  WHERE relkind = 'r' AND relnatts > 0
    AND (nspname = $1 AND relname NOT IN ('__logging_log__', '__he_sync_deletions__')
      OR nspname = $2 AND relname IN ('identities', 'grants'))`;

interface Table {
  readonly name: string;
  readonly columns: string;
  /** Those of the app's scripts, which must not see the rows being put back. */
  readonly triggers: readonly string[];
}

/** Gives the function that puts them back. */
export async function saveRows(database: Database): Promise<() => Promise<void>> {
  const { pool, schema } = database;
  const platform = platformSchema(schema);
  const { rows: tables } = await pool.query<Table>(tablesQuery, [schema, platform]);
  const copyOf = (index: number) => qualifiedName(platform, `saved_${index}`);
  const each = (statement: (table: Table, copy: string) => string) =>
    tables.map((table, index) => statement(table, copyOf(index)));

  await pool.query(
    each(
      ({ name, columns }, copy) =>
        `CREATE UNLOGGED TABLE ${copy} AS SELECT ${columns} FROM ONLY ${name}`,
    ).join(';'),
  );

  // Every write gives a row a new `xmin`, and every deletion lowers the count.
  const versions = each(
    ({ name }) => `(SELECT count(*) || ':' || coalesce(sum(xmin::text::bigint), 0) FROM ${name})`,
  );
  const fingerprint = async () =>
    (await pool.query<{ all: string }>(`SELECT ARRAY[${versions.join()}]::text AS all`)).rows[0]
      ?.all;

  // Foreign keys are checked at the end of a statement, so within one the order does not matter.
  const together = (statements: string[]) =>
    `WITH ${statements.map((each, index) => `__part${index} AS (${each})`).join()} SELECT`;
  const setTriggers = (verb: string) =>
    tables.flatMap(({ name, triggers }) =>
      triggers.map((trigger) => `ALTER TABLE ${name} ${verb} TRIGGER ${trigger}`),
    );
  const putBack = [
    'SET CONSTRAINTS ALL IMMEDIATE',
    ...setTriggers('DISABLE'),
    together(each(({ name }) => `DELETE FROM ONLY ${name}`)),
    together(
      each(
        ({ name, columns }, copy) =>
          `INSERT INTO ${name} (${columns}) OVERRIDING SYSTEM VALUE SELECT * FROM ${copy}`,
      ),
    ),
    ...setTriggers('ENABLE'),
  ].join(';');

  let saved = await fingerprint();
  return async () => {
    if ((await fingerprint()) === saved) return;
    await withTransaction(database, (client) => client.query(putBack));
    saved = await fingerprint();
  };
}
