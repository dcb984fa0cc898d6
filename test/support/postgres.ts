import { randomBytes } from 'node:crypto';
import type { TestProject } from 'vitest/node';
import { openDatabase } from '../../src/database/connection.ts';
import { keepNewCluster, temporaryServer } from './temporary-server.ts';

declare module 'vitest' {
  interface ProvidedContext {
    serverUrl: string;
    /** How the names of this run's databases, schemas and roles begin. */
    namePrefix: string;
  }
}

const settings = [
  '--max_connections=300',
  // It would take locks and change plans at moments of its own choosing.
  '--autovacuum=off',
];

/** Vitest's global set-up: one server for the whole run, unless one is given. */
export default async function setup(project: TestProject) {
  const prefix = `test_${randomBytes(3).toString('hex')}`;
  const given = process.env.HELIUM_TEST_DATABASE_URL;
  await keepNewCluster();
  const server = given ? undefined : await temporaryServer({ settings });
  project.provide('serverUrl', server?.url ?? String(given));
  project.provide('namePrefix', prefix);
  return server?.stop ?? (() => dropAll(String(given), prefix));
}

async function dropAll(url: string, prefix: string): Promise<void> {
  const { pool, close } = openDatabase({ url, schema: 'public' });
  for (const statements of [
    "SELECT format('DROP DATABASE %I (FORCE)', datname) AS sql FROM pg_database WHERE starts_with(datname, $1)",
    "SELECT format('DROP ROLE %I', rolname) AS sql FROM pg_roles WHERE starts_with(rolname, $1)",
  ]) {
    for (const { sql } of (await pool.query(statements, [prefix])).rows) await pool.query(sql);
  }
  await close();
}
