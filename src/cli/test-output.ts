import type { ChalkInstance } from 'chalk';
import type { Sources } from '../compiler/index.ts';
import type { TestOutcome } from '../host/index.ts';
import { memberName } from '../model/index.ts';
import { AssertionFailure, type RunFailure } from '../runtime/index.ts';
import { formatLogEntry } from './app-command.ts';
import { oneLine, printable } from './terminal.ts';

export function comparisonOf(failure: RunFailure | undefined) {
  const cause = failure?.cause;
  return cause instanceof AssertionFailure
    ? { expected: cause.expected, actual: cause.actual }
    : undefined;
}

export function formatOutcome({ test, failure }: TestOutcome, colours: ChalkInstance): string {
  return `${failure ? colours.red('✗') : colours.green('✓')} ${memberName(test)}`;
}

/** What went wrong, what was expected, the line of source, the calls and the log. */
export function formatFailure(
  { test, failure, log }: TestOutcome,
  { files }: Sources,
  colours: ChalkInstance,
): string {
  if (!failure) return '';
  const comparison = comparisonOf(failure);
  const { frames } = failure.trace;
  // A false assertion in a helper says less than the test's own line, which called it.
  const { function: owner, line = 0 } =
    (comparison && frames.find((frame) => frame.function === test)) ?? frames[0] ?? {};
  const source = files.find(({ path }) => path === owner?.file)?.text.split('\n')[line - 1];
  return [
    `${colours.bold.red(`FAILED ${memberName(test)}`)}: ${printable(failure.message)}`,
    comparison && `  expected: ${colours.green(printable(comparison.expected))}`,
    comparison && `  actual:   ${colours.red(printable(comparison.actual))}`,
    source && `  ${colours.blue(`${line} │`)} ${oneLine(source.trim()).slice(0, 200)}`,
    ...failure.calls.map((call) => colours.dim(`  ${printable(call)}`)),
    ...log.map((entry) => colours.dim(`  log: ${formatLogEntry(entry)}`)),
  ]
    .filter(Boolean)
    .join('\n');
}

export function testReport({ test, failure }: TestOutcome) {
  return {
    name: memberName(test),
    ok: !failure,
    message: failure?.message ?? null,
    ...comparisonOf(failure),
    ...(failure?.place ?? { file: test.file, line: test.line }),
  };
}
