// Runs the random programs on the runtime and PostgreSQL.
import type { Database } from '../../../src/database/index.ts';
import { startRuntime } from '../../../src/host/index.ts';
import {
  apiCaller,
  takeSnapshot,
  ProgramError,
  restoreSnapshot,
  type RunFailure,
  type Runtime,
} from '../../../src/runtime/index.ts';
import { compileApp, startApp } from '../../support/app.ts';
import { endNamed, markerId, type Program, sourceOf } from './programs.ts';

/** How many programs to try, and from which seed. CI tries few; docs/contributing.md says how to try more. */
export function seeds(usual: number): number[] {
  const first = Number(process.env.HELIUM_TEST_SEED ?? 1);
  return Array.from(
    { length: Number(process.env.HELIUM_TEST_CASES ?? usual) },
    (_, n) => first + n,
  );
}

const filesOf = (program: Program) => ({
  'Main.mez': sourceOf(program),
  'web-app/lang/en.lang': 'range=Out of range',
});

/** Every program has the same tables, so one schema serves them all. */
export async function startBench() {
  const { database, compiled, rows } = await startApp(filesOf({ triggers: {}, requests: [] }));
  await rows(`INSERT INTO marker (_id_) VALUES ('${markerId}')`);
  const ours = `"${database.schema}__helium"`;
  const keyOf = (table: string, column: string) =>
    `ARRAY(SELECT k FROM ${table} p WHERE p._id_ = t.${column})`;
  const common = `k, n, (j ->> 'v')::int AS v`;

  return {
    database,
    /** The order in which a save visits an object's partners. */
    endOrder: compiled.app.model.objects
      .filter(({ name }) => name.length === 1)
      .flatMap(({ relationships }) => relationships.map(({ name }) => endNamed(name))),

    /** Empties the tables, and gives a runtime for each of the databases. */
    async load(program: Program, databases: Database[] = [database]) {
      await rows(
        `DELETE FROM b; DELETE FROM c; DELETE FROM a; DELETE FROM __logging_log__;
         DELETE FROM ${ours}.outbox; DELETE FROM ${ours}._private_jobs`,
      );
      const app = compileApp(filesOf(program));
      return Promise.all(databases.map((each) => startRuntime(app, each, { shared: true })));
    },

    async stored() {
      const [{ all, messages }] = await rows(
        `SELECT (SELECT count(*)::int FROM ${ours}.outbox) AS messages, (
           SELECT coalesce(json_agg(row ORDER BY (row ->> 'k')::int), '[]')::text FROM (
             SELECT to_json(r) AS row FROM (SELECT ${common}, ${keyOf('a', 'up_fk')} AS up,
               ARRAY(SELECT k FROM b JOIN a_tags l ON l.b_fk = b._id_ WHERE l.a_fk = t._id_ ORDER BY k) AS tags FROM a t) r
             UNION ALL SELECT to_json(r) FROM (SELECT ${common}, ${keyOf('a', 'a_fk')} AS a, ${keyOf('c', 'c_fk')} AS c FROM b t) r
             UNION ALL SELECT to_json(r) FROM (SELECT ${common}, ${keyOf('a', 'owner_fk')} AS owner FROM c t) r
           ) rows) AS "all"`,
      );
      return { rows: JSON.parse(all), messages };
    },
  };
}

/** Runs a request. With `visit`, its variables are kept there as text. A refusal gives no result. */
export async function request(runtime: Runtime, index: number, visit?: { text?: string }) {
  const runs = runtime.functions.get(`Main:r${index}`)!;
  try {
    const { result, text } = await runtime.transaction(
      { actor: apiCaller, runs },
      async (context) => {
        if (visit?.text) await restoreSnapshot(context, JSON.parse(visit.text));
        const result = await context.call(runs, [1000 * index]);
        return { result, text: visit && JSON.stringify(await takeSnapshot(context)) };
      },
    );
    if (visit) visit.text = text;
    return result;
  } catch (error) {
    const { cause, message } = error as RunFailure;
    const isRefusal = cause instanceof ProgramError && /^refused|is not valid/.test(message);
    return isRefusal ? undefined : `Unexpected: ${message}`;
  }
}
