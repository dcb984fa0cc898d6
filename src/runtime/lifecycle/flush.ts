import type { Row, Statement } from '../sql/statement.ts';
import { writeChanges } from '../unit-of-work/write-changes.ts';
import type { LifecycleContext } from './context.ts';
import { runAllDeferredWork, runDeferredWork } from './deferred-work.ts';

/** Brings the database up to date with the program, so that a query sees its writes. */
export async function flush(context: LifecycleContext): Promise<void> {
  await runDeferredWork(context);
  await writeChanges(context, false);
}

/** The flush after the program has returned. It also saves the objects that lack a `save()`. */
export async function finalFlush(context: LifecycleContext): Promise<void> {
  await runAllDeferredWork(context);
  await writeChanges(context, false);
}

/** Runs a query that sees everything the program has done. */
export async function query(context: LifecycleContext, statement: Statement): Promise<Row[]> {
  await flush(context);
  return (await context.session.run(statement)).rows;
}
