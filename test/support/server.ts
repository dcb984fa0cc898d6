import { createCompiler } from '../../src/compiler/index.ts';
import { migrate, type Database } from '../../src/database/index.ts';
import { deploymentOf, Host, reloader } from '../../src/host/index.ts';
import { logEntry, loggerTo, startServer } from '../../src/server/index.ts';
import type { Mode, RouteGroup } from '../../src/server/index.ts';
import { addApiUser } from '../../src/services/api-users/index.ts';
import { compileApp, projectOf, type AppFiles } from './app.ts';
import { closeLater } from './clean-up.ts';
import { testDatabase } from './database.ts';

export interface ServeOptions {
  mode?: Mode;
  /** To serve a schema that another server has, or had. */
  database?: Database;
  /** A folder on disk, for an app that has assets. */
  root?: string;
  /** In place of a project's `.env`. */
  environment?: Record<string, string>;
  /** In place of the product's own. */
  groups?: RouteGroup[];
  /** In place of the real wait of a server that is stopping. */
  wait?: (milliseconds: number) => Promise<void>;
}

export const basic = (user: string, password: string) =>
  `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;

let servers = 0;

/**
 * Serves an app from this process, over real HTTP and on a schema of its own. It is stopped when
 * the test finishes or, if it was started outside a test, when the file does.
 */
export async function serveApp(files: AppFiles, options: ServeOptions = {}) {
  const { mode = 'development', database = testDatabase(), root, environment = {} } = options;
  const first = compileApp(files, root);
  const compiled = { ...first, project: { ...first.project, environment } };
  await migrate(database, deploymentOf(compiled, compiled.project.settings), { roles: false });

  /** Each like `info: the message`. */
  const log: string[] = [];
  const statements: string[] = [];
  const logger = loggerTo((level, message) => log.push(`${level}: ${message}`));
  const host = await Host.start(compiled, database, {
    production: mode === 'production',
    onLog: (entry) => logEntry(logger, entry),
    onStatement: (text) => statements.push(text),
  });
  const address = { hostname: '127.0.0.1', port: 0 };
  const { url, stop } = await startServer({
    host,
    mode,
    logger,
    groups: options.groups,
    wait: options.wait,
    ...address,
  });
  closeLater(stop);

  const apiUser = await addApiUser(database, `tester${++servers}`);
  const authorization = basic(apiUser.user, apiUser.password);
  const reload = reloader(host, createCompiler(), { roles: false });

  return {
    url,
    host,
    database,
    log,
    statements,
    apiUser,
    authorization,
    stop,
    /** Sends a request as an API user. The path starts with a slash. */
    api: (path: string, init: RequestInit & { headers?: Record<string, string> } = {}) =>
      fetch(url + path, { ...init, headers: { authorization, ...init.headers } }),
    /** Replaces all the app's files, as an edit does. They need not compile. */
    reload(edited: AppFiles) {
      const { project, ...rest } = projectOf(edited, root);
      return reload({ ok: true, project: { ...project, environment }, ...rest });
    },
    rows: async (text: string, values?: unknown[]) =>
      (await database.pool.query(text, values)).rows,
  };
}

export type TestServer = Awaited<ReturnType<typeof serveApp>>;
