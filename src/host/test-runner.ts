import { type Database, migrate } from '../database/index.ts';
import type { AppFunction } from '../model/index.ts';
import { createRuntime, type LogEntry, RunFailure } from '../runtime/index.ts';
import { deploymentOf } from './deployment.ts';
import { type CompiledProject, startRuntime } from './runtime.ts';
import { withScratchSchema } from './scratch-schema.ts';
import { TestUser } from './test-user.ts';

export interface TestOutcome {
  /** A `@Test` function, or whatever else is reported like one. */
  readonly test: Pick<AppFunction, 'unit' | 'name' | 'file' | 'line'>;
  readonly seconds: number;
  readonly failure: RunFailure | undefined;
  /** Why it was not run, if it was not. */
  readonly skipped?: string;
  /** For a view: what a user would do to see the same. */
  readonly steps?: readonly string[];
  /** What the test itself wrote to the log. */
  readonly log: readonly LogEntry[];
}

/** Runs `work` on a schema that has the app's model and scripts, and is thrown away. */
export function withTestSchema<T>(
  compiled: CompiledProject,
  beside: Database,
  work: (database: Database) => Promise<T>,
): Promise<T> {
  return withScratchSchema(beside, async (database) => {
    // An empty schema needs its tables, whoever makes them in the app's own.
    const settings = { ...compiled.project.settings, preventSchemaGeneration: false };
    await migrate(database, deploymentOf(compiled, settings), { roles: false, indexes: false });
    return work(database);
  });
}

/** Runs each test in a transaction that is rolled back. The database must have been migrated. */
export async function runTests(
  compiled: CompiledProject,
  tests: readonly AppFunction[],
  database: Database,
  onOutcome: (outcome: TestOutcome) => void = () => undefined,
): Promise<TestOutcome[]> {
  let log: LogEntry[] = [];
  const user = new TestUser();
  const { options } = await startRuntime(compiled, database, { onLog: (entry) => log.push(entry) });
  const runtime = await createRuntime({ ...options, substitutes: user.substitutes(compiled.app) });
  const outcomes: TestOutcome[] = [];
  for (const test of tests) {
    log = [];
    const start = performance.now();
    const failure = await runtime
      .transaction({ actor: user, rollBack: true }, (context) => {
        // A transaction may be run again, and must start as it did the first time.
        user.signOut();
        return context.call(test);
      })
      .then(
        () => undefined,
        (error: unknown) => {
          if (error instanceof RunFailure) return error;
          throw error;
        },
      );
    const seconds = (performance.now() - start) / 1000;
    const outcome = {
      test,
      seconds,
      failure,
      log: log.filter(({ id }) => id !== failure?.logId),
    };
    outcomes.push(outcome);
    onOutcome(outcome);
  }
  return outcomes;
}
