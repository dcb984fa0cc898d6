import type { Context } from '../execution/context.ts';
import { writeChanges } from '../store/writing.ts';
import { settle, settleAll } from './settling.ts';

/** Brings the database up to date with the program, so that a query sees its writes. */
export async function flush(context: Context): Promise<void> {
  await settle(context);
  await writeChanges(context, false);
}

/** The flush after the program has returned. With `commits`, no other statement follows it. */
export async function finish(context: Context, commits = false): Promise<void> {
  await settleAll(context);
  if (commits) context.willCommit();
  await writeChanges(context, commits);
}
