import pg from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { Failure } from '../../model/index.ts';
import { isUnavailable } from '../availability.ts';
import type { Database } from '../connection.ts';
import { platformSchema } from '../target.ts';
import { withDumpWriter } from './files.ts';
import { encodeDump, type Chunks } from './format.ts';
import { copyTarget, type DumpedTable } from './manifest.ts';
import { readManifest } from './read-manifest.ts';
import { ProgressTracker, type BackupProgress, type BackupReport } from './report.ts';
import { withSnapshot } from './snapshot.ts';

export interface DumpOptions {
  /** Schemas to dump besides the app's two. */
  readonly includeSchemas?: readonly string[];
  readonly onProgress?: (progress: BackupProgress) => void;
}

/** Writes one snapshot of the app's schemas to `path`, whole or not at all. */
export async function dumpDatabase(
  database: Database,
  path: string,
  { includeSchemas = [], onProgress }: DumpOptions = {},
): Promise<BackupReport> {
  const progress = new ProgressTracker(onProgress);
  const schemas = await findSchemas(database, includeSchemas);
  const onWait = () => progress.begin('waiting for a migration or a lock');

  const dump = (write: (bytes: Chunks) => Promise<void>) =>
    withSnapshot(database, schemas, onWait, async (client, server) => {
      progress.begin('reading the definitions');
      const manifest = await readManifest(client, { server, schema: database.schema, schemas });
      const { tables, createdAt, warnings } = manifest;
      let rows = 0;
      async function* rowsOf(table: DumpedTable): Chunks {
        progress.beginTable(tables.indexOf(table), tables.length, table.name);
        const copy = client.query(
          copyTo(`COPY ${copyTarget(table.name, table.columns)} TO STDOUT`),
        );
        yield* copy as Chunks;
        rows += copy.rowCount;
      }
      await write(encodeDump(manifest, rowsOf));
      // This fails if the last COPY was ended by an error that came after its last row.
      await client.query('COMMIT');
      return { schemas, createdAt, tables: tables.length, rows, bytes: progress.bytes, warnings };
    });
  return withDumpWriter(path, progress.addBytes, dump).catch((error: unknown) => {
    throw explained(error);
  });
}

/** The toolchain's own schema is absent from a database that only Helium has used. */
async function findSchemas({ pool, schema }: Database, included: readonly string[]) {
  const wanted = [...new Set([schema, platformSchema(schema), ...included])];
  const { rows } = await pool.query<{ name: string }>(
    "SELECT nspname AS name FROM pg_namespace WHERE nspname !~ '^(pg_|information_schema$)'",
  );
  const present = new Set(rows.map(({ name }) => name));
  const absent = [schema, ...included].find((name) => !present.has(name));
  if (absent === undefined) return wanted.filter((name) => present.has(name));
  throw new Failure(`There is no schema ${absent} to dump in this database.`, {
    remedy: `Check --database-url and ${absent === schema ? '--schema' : '--include-schema'}.`,
  });
}

function explained(error: unknown): unknown {
  if (!(error instanceof pg.DatabaseError) || isUnavailable(error)) return error;
  return new Failure(`The dump failed: ${error.message}.`, {
    remedy:
      error.code === '42501'
        ? 'Connect as a user that can read every row: the owner, or a member of pg_read_all_data, with BYPASSRLS if a table has row security.'
        : 'Put that right, and dump again.',
    cause: error,
  });
}
