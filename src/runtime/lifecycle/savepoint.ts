import { ProgramError } from '../program-error.ts';
import type { LifecycleContext } from './context.ts';

/**
 * Runs `work` so that, if it throws an error which the program can catch, nothing is left of it in
 * memory or in the database. Only what explains the error stays: log entries, and alerts that warn.
 */
export async function withSavepoint(
  context: LifecycleContext,
  work: () => Promise<void>,
): Promise<void> {
  const { undo, session, variables, alerts, downloads, openTries } = context;
  const [alertCount, downloadCount] = [alerts.length, downloads.length];
  const position = undo.open();
  undo.keepContents(variables);
  session.openSavepoint();
  // Unless a trigger has a `try` of its own, whatever fails inside is undone by this savepoint.
  context.openTries = 0;
  try {
    await work();
  } catch (error) {
    const isCatchable = error instanceof ProgramError;
    if (isCatchable) {
      undo.undo(position);
      alerts.push(...alerts.splice(alertCount).filter(({ level }) => level !== 'info'));
      downloads.length = downloadCount;
    }
    if (await session.closeSavepoint(isCatchable ? 'roll-back' : 'abandon'))
      context.work.flushWasUndone = true;
    throw error;
  } finally {
    context.openTries = openTries;
    undo.close();
  }
  await session.closeSavepoint('release');
}
