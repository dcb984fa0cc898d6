import { compile, type Sources } from '../../src/compiler/index.ts';
import { migrate, type Database } from '../../src/database/index.ts';
import { deploymentOf, startRuntime, type CompiledProject } from '../../src/host/index.ts';
import { fileKind } from '../../src/project/layout.ts';
import { parseSettings } from '../../src/project/settings-file.ts';
import { apiCaller, type Actor, type LogEntry, type Value } from '../../src/runtime/index.ts';
import { testDatabase } from './database.ts';

/** Files by path, or the text of a single `.mez` file. */
export type AppFiles = string | Record<string, string>;

function filesOf(files: AppFiles) {
  const byPath = typeof files === 'string' ? { 'App.mez': files } : files;
  return Object.entries(byPath).map(([path, text]) => ({ path, text }));
}

export function sourcesOf(files: AppFiles): Sources {
  const all = filesOf(files);
  return {
    files: all.filter(({ path }) => fileKind(path) === 'source'),
    assets: all.filter(({ path }) => fileKind(path) === 'asset').map(({ path }) => path),
  };
}

/** A project that is not on disk. */
export function projectOf(files: AppFiles, root = ''): Omit<CompiledProject, 'app'> {
  const all = filesOf(files);
  const settings = parseSettings(all.find(({ path }) => path === 'helium.json')?.text ?? '', 'app');
  return {
    sources: sourcesOf(files),
    scripts: all.filter(({ path }) => fileKind(path) === 'script'),
    project: { root, settings, defaultSchema: 'app', environment: {} },
  };
}

/** Compiles an app that is not on disk, and throws if it has errors. */
export function compileApp(files: AppFiles, root = ''): CompiledProject {
  const project = projectOf(files, root);
  const { app, diagnostics } = compile(project.sources);
  if (!app) throw new Error(diagnostics.map((d) => `${d.file}:${d.line}: ${d.message}`).join('\n'));
  return { ...project, app };
}

/** An app that runs in this process, on a migrated schema of its own unless it is given one. */
export async function startApp(files: AppFiles, database: Database = testDatabase()) {
  const compiled = compileApp(files);
  await migrate(database, deploymentOf(compiled, compiled.project.settings), { roles: false });
  const statements: string[] = [];
  const log: LogEntry[] = [];
  const runtime = await startRuntime(compiled, database, {
    shared: true,
    onLog: (entry) => log.push(entry),
    onStatement: (text) => statements.push(text),
  });

  function find(name: string) {
    const found = runtime.functions.get(name);
    if (!found) throw new Error(`The app has no function ${name}`);
    return found;
  }

  /** Calls `Unit:function` in a transaction of its own, which commits. */
  const callAs = (actor: Actor, name: string, ...given: Value[]) =>
    runtime.transaction({ actor }, (context) => context.call(find(name), given));

  return {
    compiled,
    database,
    runtime,
    statements,
    log,
    find,
    callAs,
    call: (name: string, ...given: Value[]) => callAs(apiCaller, name, ...given),
    rows: async (text: string, values?: unknown[]) =>
      (await database.pool.query(text, values)).rows,
  };
}

export type TestApp = Awaited<ReturnType<typeof startApp>>;
