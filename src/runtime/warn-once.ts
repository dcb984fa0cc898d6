/** Warnings about a mistake in the program, which would otherwise be logged at every request. */
import type { Context } from './execution/context.ts';

/** Computed SQL and keys can make ever new mistakes, and remembering them must not fill the memory. */
const maxSubjects = 1_000;

const givenInRuntime = new WeakMap<Context['runtime'], Set<string>>();
const givenInAttempt = new WeakMap<Context, string[]>();

/** Logs the warning unless this version of the app has logged one for the subject in this process. */
export function warnOnce(context: Context, subject: string, word: () => string): void {
  const given = givenInRuntime.get(context.runtime) ?? new Set();
  if (given.has(subject) || given.size >= maxSubjects) return;
  givenInRuntime.set(context.runtime, given.add(subject));
  givenInAttempt.set(context, [...(givenInAttempt.get(context) ?? []), subject]);
  context.log.add('WARNING', word());
}

/** The log of an attempt that is run again is dropped, so its warnings are still to be given. */
export function retractWarnings(context: Context): void {
  for (const subject of givenInAttempt.get(context) ?? [])
    givenInRuntime.get(context.runtime)?.delete(subject);
}
