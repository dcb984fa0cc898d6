import type { Context } from '../execution/context.ts';
import { writeChanges } from '../unit-of-work/write-changes.ts';
import { runDeferredWork, runAllDeferredWork } from './deferred-work.ts';

/** Brings the database up to date with the program, so that a query sees its writes. */
export async function flush(context: Context): Promise<void> {
  await runDeferredWork(context);
  await writeChanges(context, false);
}

/** The flush after the program has returned. With `commits`, no other statement follows it. */
export async function finalFlush(context: Context, commits = false): Promise<void> {
  await runAllDeferredWork(context);
  if (commits) context.willCommit();
  await writeChanges(context, commits);
}
