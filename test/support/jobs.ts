import type { ClientBase } from 'pg';
import { expect } from 'vitest';
import { platformName, type Database } from '../../src/database/index.ts';
import { apiCaller, type Value } from '../../src/runtime/index.ts';
import { eventually } from './provider.ts';
import type { TestServer } from './server.ts';

/** Runs SQL in which `@name` stands for one of the toolchain's own tables. */
export async function platformSql(
  { pool, schema }: { pool: Pick<ClientBase, 'query'>; schema: string },
  text: string,
  values?: unknown[],
) {
  const qualified = text.replace(/(?<=\s)@(\w+)/g, (_, name) => platformName(schema, name));
  return (await pool.query(qualified, values)).rows;
}

/** Waits until every job has been done. */
export function drained(database: Database): Promise<void> {
  return eventually(async () =>
    expect(await platformSql(database, 'SELECT task_identifier, last_error FROM @jobs')).toEqual(
      [],
    ),
  );
}

/** Calls `Unit:function` of a served app, in a transaction of its own. */
export function callOn({ host }: TestServer, name: string, ...given: Value[]): Promise<Value> {
  const { runtime } = host.current();
  return runtime.transaction({ actor: apiCaller }, (context) =>
    context.call(runtime.functions.get(name)!, given),
  );
}

/** Gives a role object to a person, without the messages of an invitation. */
export async function grantTo(
  database: Database,
  [object, id]: [string, unknown],
  person: { mobile: string; email?: string; locale?: string },
): Promise<void> {
  await platformSql(
    database,
    `WITH person AS (INSERT INTO @identities (mobile, email, locale) VALUES ($1, $2, $3) RETURNING id)
     INSERT INTO @grants (identity_id, object, object_id) SELECT id, $4, $5 FROM person`,
    [person.mobile, person.email, person.locale, object, id],
  );
}
