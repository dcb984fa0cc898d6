import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { openDatabase, type Database } from '../../../src/database/index.ts';
import { parseConfig, runSync } from '../../../src/sync/index.ts';
import { startApp, type AppFiles } from '../../support/app.ts';
import { tempProject } from '../../support/project.ts';
import { fastClock } from './clock.ts';
import type { Models } from './journey-data.ts';
import { Journey } from './journey.ts';
import { orchardModels, orchardSource } from './orchard.ts';
import { emptyOrchard } from './spare-app.ts';

type Options = Record<string, unknown> & { journey?: object };

type Pause = (text: string, connection: object) => unknown;

interface Setting {
  source?: AppFiles;
  models?: Models;
  options?: Options;
  database?: Database;
  /** Called before each statement of the engine, which waits for it. */
  beforeStatement?: Pause;
}

/** An app with no rows, a stand-in for Journey, and an engine to run between them. */
export async function pair({
  source,
  models = orchardModels(),
  options,
  database,
  beforeStatement,
}: Setting = {}) {
  const app = await (source || database
    ? startApp(source ?? orchardSource, database)
    : emptyOrchard());
  const journey = await Journey.start(models);
  onTestFinished(() => journey.stop());
  const folder = tempProject();
  const clock = fastClock();
  const log: string[] = [];
  const engineDatabase = beforeStatement ? pausing(app.database, beforeStatement) : app.database;

  /** Whatever else it is given, it points at the stand-in. */
  const configText = (more?: Options) =>
    JSON.stringify({
      workingDirectory: folder.root,
      ...options,
      ...more,
      journey: {
        ...journey.config(),
        ...options?.journey,
        ...more?.journey,
        baseUrl: journey.origin,
      },
    });

  const run = (once: boolean, more?: Options, signal?: AbortSignal) =>
    runSync({
      config: parseConfig(configText(more), 'sync.json').config,
      model: app.compiled.app.model,
      database: engineDatabase,
      log: (line) => log.push(line),
      ...{ once, signal, clock },
    });

  async function insert(table: string, values: Record<string, unknown>): Promise<string> {
    const places = Object.keys(values).map((_, i) => `$${i + 1}`);
    const [row] = await app.rows(
      `INSERT INTO ${table} (${Object.keys(values)}) VALUES (${places}) RETURNING _id_`,
      Object.values(values),
    );
    return row._id_;
  }

  return {
    app,
    journey,
    folder,
    clock,
    log,
    configText,
    insert,
    sql: app.rows,
    /** The prefix of the engine's own tables. */
    own: `${app.database.schema}__helium.sync_`,
    row: async (table: string, id: string) =>
      (await app.rows(`SELECT * FROM ${table} WHERE _id_ = $1`, [id]))[0],
    run,
    once: (more?: Options) => run(true, more),
    /** Runs the engine until it is stopped, or the test ends. */
    follow(more?: Options) {
      const controller = new AbortController();
      const finished = run(false, more, controller.signal);
      const stop = () => (controller.abort(), finished);
      onTestFinished(async () => void (await stop()));
      return { stop };
    },
    reports(kind: string) {
      const directory = folder.path(kind);
      return (existsSync(directory) ? readdirSync(directory) : [])
        .filter((name) => name.endsWith('.jsonl'))
        .flatMap((name) => readFileSync(join(directory, name), 'utf8').trim().split('\n'))
        .map((line) => JSON.parse(line));
    },
  };
}

function pausing(target: Database, beforeStatement: Pause): Database {
  const database = openDatabase(target);
  onTestFinished(() => database.close());
  database.pool.on('acquire', (client) => {
    if (Object.hasOwn(client, 'query')) return;
    const query = client.query.bind(client);
    client.query = async (text, ...rest) => {
      await beforeStatement(String(text), client);
      return query(text, ...rest);
    };
  });
  return database;
}

export type Pair = Awaited<ReturnType<typeof pair>>;

/** For `expect.poll` and `vi.waitUntil`: long enough for the most loaded machine. */
export const patiently = { timeout: 60_000, interval: 10 };
