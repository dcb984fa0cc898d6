import { type Database, migrate } from '../database/index.ts';
import type { AppFunction } from '../model/index.ts';
import { type Actor, type LogEntry, RunFailure } from '../runtime/index.ts';
import { deploymentOf } from './deployment.ts';
import { type CompiledProject, startRuntime } from './runtime.ts';
import { withScratchSchema } from './scratch-schema.ts';

export interface TestOutcome {
  readonly test: AppFunction;
  readonly seconds: number;
  readonly failure: RunFailure | undefined;
  /** What the test itself wrote to the log. */
  readonly log: readonly LogEntry[];
}

const tester: Actor = { role: '__test__' };

/** Runs each test in a transaction that is rolled back, in a schema that is thrown away. */
export function runTests(
  compiled: CompiledProject,
  tests: readonly AppFunction[],
  beside: Database,
  onOutcome: (outcome: TestOutcome) => void = () => undefined,
): Promise<TestOutcome[]> {
  return withScratchSchema(beside, async (database) => {
    // An empty schema needs its tables, whoever makes them in the app's own.
    const settings = { ...compiled.project.settings, preventSchemaGeneration: false };
    await migrate(database, deploymentOf(compiled, settings), { roles: false, indexes: false });

    let log: LogEntry[] = [];
    const runtime = await startRuntime(compiled, database, { onLog: (entry) => log.push(entry) });
    const outcomes: TestOutcome[] = [];
    for (const test of tests) {
      log = [];
      const start = performance.now();
      const failure = await runtime
        .transaction({ actor: tester, rollBack: true }, (context) => context.call(test))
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
  });
}
