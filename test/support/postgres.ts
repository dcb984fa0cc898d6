import type { TestProject } from 'vitest/node';
import { temporaryServer } from './temporary-server.ts';

declare module 'vitest' {
  interface ProvidedContext {
    databaseUrl: string;
  }
}

/** Vitest's global set-up: one server for the whole run, unless one is given. */
export default async function setup(project: TestProject) {
  const given = process.env.HELIUM_TEST_DATABASE_URL;
  const server = given ? undefined : await temporaryServer({ settings: ['--max_connections=300'] });
  project.provide('databaseUrl', server?.url ?? String(given));
  return server?.stop;
}
