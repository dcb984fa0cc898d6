// To make the orchard's tables takes longer than most tests, so those of a file take turns with them.
import { onTestFinished } from 'vitest';
import { platformSchema } from '../../../src/database/index.ts';
import { startApp, type TestApp } from '../../support/app.ts';
import { afterFile } from '../../support/clean-up.ts';
import { testDatabase } from '../../support/database.ts';
import { orchardSource } from './orchard.ts';

let spare: TestApp | undefined;

/** The orchard, with no rows and never synced. One whose structure a test changes is not used again. */
export async function emptyOrchard(): Promise<TestApp> {
  const app = spare ?? (await startApp(orchardSource, testDatabase(undefined, afterFile)));
  spare = undefined;
  afterFile(() => (spare = undefined));
  let isAltered = false;
  onTestFinished(async ({ task }) => {
    if (isAltered || task.result?.state !== 'pass') return;
    await empty(app);
    spare = app;
  });
  return {
    ...app,
    rows(text, values) {
      isAltered ||= /\b(CREATE|ALTER|DROP)\b/.test(text);
      return app.rows(text, values);
    },
  };
}

async function empty({ database: { schema }, rows }: TestApp): Promise<void> {
  const tables = await rows(
    `SELECT oid::regclass::text AS name FROM pg_class
     WHERE relnamespace = $1::regnamespace AND relkind = 'r' AND starts_with(relname, 'sync_')`,
    [platformSchema(schema)],
  );
  const names = ['tree', 'plot', 'tag', '__he_sync_deletions__', ...tables.map(({ name }) => name)];
  await rows(`${names.map((name) => `DELETE FROM ${name};`).join(' ')}
    SELECT setval('__he_sync_change_seq__', 1, false)`);
}
