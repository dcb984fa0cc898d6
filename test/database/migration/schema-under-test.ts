import { expect } from 'vitest';
import {
  migrate,
  parseRename,
  previewMigration,
  type Database,
  type Deployment,
  type MigrationOptions,
} from '../../../src/database/index.ts';
import { Failure, type Model } from '../../../src/model/index.ts';
import { testDatabase } from '../../support/database.ts';
import { modelOf, type Objects } from './models.ts';

export interface Run extends MigrationOptions, Partial<Omit<Deployment, 'model' | 'scripts'>> {
  /** By path under sql-scripts/. */
  scripts?: Record<string, string>;
  /** As given to --rename. */
  rename?: string[];
}

export function deploymentOf(objects: Objects | Model, run: Run = {}): Deployment {
  return {
    model: Array.isArray(objects.objects) ? (objects as Model) : modelOf(objects as Objects),
    scripts: Object.entries(run.scripts ?? {}).map(([name, text]) => ({
      path: `sql-scripts/${name}`,
      text,
    })),
    stores: run.stores ?? [],
    preventSchemaGeneration: run.preventSchemaGeneration,
  };
}

export async function failureOf(work: Promise<unknown>): Promise<Failure> {
  const error = await work.then(
    () => undefined,
    (error: unknown) => error,
  );
  if (error instanceof Failure) return error;
  throw error ?? new Error('Expected a failure');
}

/** The statements that a refusal tells the user to run. */
export function sqlIn({ message }: Failure): string {
  return message
    .split('\n')
    .filter((line) => line.startsWith('  '))
    .join('\n');
}

export function schemaUnderTest(database: Database = testDatabase()) {
  const options = (run: Run) => ({
    renames: run.rename?.map((text) => parseRename(text)!),
    ...run,
  });
  const sql = async (text: string, values?: unknown[]) =>
    (await database.pool.query(text, values)).rows;
  const values = async (text: string, parameters?: unknown[]) =>
    (await sql(text, parameters)).map((row) => Object.values(row)[0]);
  const preview = (objects: Objects | Model, run: Run = {}) =>
    previewMigration(database, deploymentOf(objects, run), options(run));
  const apply = (objects: Objects | Model, run: Run = {}) =>
    migrate(database, deploymentOf(objects, run), options(run));
  return {
    database,
    schema: database.schema,
    sql,
    /** The first column of each row. */
    values,
    preview,
    /** Migrates, and holds every migration to leaving nothing for the next to do. */
    async migrate(objects: Objects | Model, run: Run = {}) {
      const report = await apply(objects, run);
      const { scripts, stores, preventSchemaGeneration, roles } = run;
      expect(
        await preview(objects, { scripts, stores, preventSchemaGeneration, roles }),
      ).toMatchObject({
        upToDate: true,
        changes: [],
        drift: [],
        refusals: [],
      });
      return report;
    },
    refusal: (objects: Objects | Model, run: Run = {}) => failureOf(apply(objects, run)),
    /** From name to type, in the table's order. */
    async columns(table: string): Promise<Record<string, string>> {
      const rows = await sql(
        `SELECT attname, format_type(atttypid, atttypmod) AS type FROM pg_attribute
         WHERE attrelid = to_regclass(quote_ident($1)) AND attnum > 0 AND NOT attisdropped ORDER BY attnum`,
        [table],
      );
      return Object.fromEntries(rows.map(({ attname, type }) => [attname, type]));
    },
  };
}

export function id(number: number): string {
  return `00000000-0000-4000-8000-${String(number).padStart(12, '0')}`;
}

export function descriptions({ changes }: { changes: readonly { description: string }[] }) {
  return changes.map(({ description }) => description);
}
