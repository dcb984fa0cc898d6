import { pipeline } from 'node:stream/promises';
import type { ClientBase } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { Failure } from '../../model/index.ts';
import type { Database } from '../connection.ts';
import { takeMigrationLock } from '../migration/lock.ts';
import { planRoles } from '../schema/roles.ts';
import { tracking } from '../schema/tracking.ts';
import { platformName, platformSchema } from '../target.ts';
import { prepareDestination, refuseToOverwrite } from './destination.ts';
import { restoreDrift } from './drift.ts';
import { withDumpReader } from './files.ts';
import { copyTarget, type Manifest } from './manifest.ts';
import type { DumpReader } from './reader.ts';
import { ProgressTracker, type BackupProgress, type BackupReport } from './report.ts';
import { StatementRunner } from './statements.ts';
import { withBackupTransaction } from './transaction.ts';

/** Restores the dump at `path` in one transaction, into a database whose schemas are absent or empty. */
export function restoreDatabase(
  database: Database,
  path: string,
  { onProgress }: { readonly onProgress?: (progress: BackupProgress) => void } = {},
): Promise<BackupReport> {
  const { schema } = database;
  const progress = new ProgressTracker(onProgress);
  progress.begin('reading the definitions');
  return withDumpReader(path, progress.addBytes, async (reader) => {
    const manifest = await reader.manifest();
    refuseOtherSchema(manifest, schema);
    return withBackupTransaction(database, 'READ COMMITTED', async (client, server) => {
      const runner = new StatementRunner(client, { dumped: manifest.server, here: server });
      await takeMigrationLock(client, schema, {});
      await refuseToOverwrite(client, [...manifest.schemas, platformSchema(schema)]);
      await prepareDestination(runner, manifest);
      for (const statement of manifest.beforeRows) await runner.run(statement);
      const rows = await loadRows(runner, reader, manifest, progress);
      for (const statement of manifest.afterRows) {
        progress.begin(statement.subject);
        await runner.run(statement);
      }

      if (await restoreDrift(client, schema, server, manifest.drift)) {
        for (const { sql } of (await planRoles(client, schema)).changes)
          await runner.run({ subject: "the app's roles", sql, onError: 'skip' });
      }
      await forgetSyncSnapshot(client, schema);
      await runner.run({ subject: 'the commit', sql: 'COMMIT' });
      const { schemas, createdAt, tables } = manifest;
      const warnings = [...manifest.warnings, ...runner.warnings];
      return { schemas, createdAt, tables: tables.length, rows, bytes: progress.bytes, warnings };
    });
  });
}

/** The bodies of functions name their schema, and under another name would still use the old one. */
function refuseOtherSchema(manifest: Manifest, schema: string): void {
  if (manifest.schema === schema) return;
  throw new Failure(
    `The dump is of the schema ${manifest.schema}, and cannot be restored as ${schema}.`,
    {
      remedy: `Add --schema ${manifest.schema}, here and to the commands that use the copy. Nothing was changed.`,
    },
  );
}

/** Resolves only if the whole file is as it was written. */
async function loadRows(
  runner: StatementRunner,
  reader: DumpReader,
  { tables }: Manifest,
  progress: ProgressTracker,
): Promise<number> {
  let rows = 0;
  for (const [index, { name, into, columns }] of tables.entries()) {
    progress.beginTable(index, tables.length, name);
    const copy = runner.client.query(copyFrom(`COPY ${copyTarget(into, columns)} FROM STDIN`));
    const source = reader.rows();
    try {
      await pipeline(source, copy);
    } catch (error) {
      // The server may have refused a row because the file is damaged, which is then the thing to say.
      await source.return(undefined);
      await reader.end();
      throw runner.explained(error, `the rows of ${name.replaceAll('"', '')}`);
    }
    rows += copy.rowCount;
  }
  await reader.end();
  return rows;
}

/**
 * The sync engine knows that its transaction ids are another server's by its table's new oid. Two
 * restores into new servers can give the same one. A schema that never synced has no such table.
 */
async function forgetSyncSnapshot(client: ClientBase, schema: string): Promise<void> {
  const position = platformName(schema, tracking.readerTable);
  const { rowCount } = await client.query('SELECT WHERE to_regclass($1) IS NOT NULL', [position]);
  if (rowCount) await client.query(`UPDATE ${position} SET home = NULL WHERE home = tableoid`);
}
