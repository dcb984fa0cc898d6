import type { Context } from '../execution/context.ts';
import { writeChanges } from '../store/writing.ts';
import { settle, settleAll } from './settling.ts';

/** Brings the database up to date with the program, so that a query sees its writes. */
export async function flush(x: Context): Promise<void> {
  await settle(x);
  await writeChanges(x, false);
}

/** The flush after the program has returned. With `commits`, no other statement follows it. */
export async function finish(x: Context, commits = false): Promise<void> {
  await settleAll(x);
  if (commits) x.willCommit();
  await writeChanges(x, commits);
}
