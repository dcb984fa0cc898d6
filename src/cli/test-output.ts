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

export function formatOutcome(
  { test, failure, skipped }: TestOutcome,
  colours: ChalkInstance,
): string {
  const name = printable(memberName(test));
  if (skipped !== undefined) return `${colours.yellow('-')} ${name} was not opened. ${skipped}`;
  return `${failure ? colours.red('✗') : colours.green('✓')} ${name}`;
}

export function formatTotals({ passed, failed, skipped }: ReturnType<typeof testsReport>): string {
  return `${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} not opened` : ''}`;
}

/** What went wrong, what was expected, the line of source, the calls and the log. */
export function formatFailure(
  { test, failure, steps, log }: TestOutcome,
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
    `${colours.bold.red(`FAILED ${printable(memberName(test))}`)}: ${printable(failure.message)}`,
    comparison && `  expected: ${colours.green(printable(comparison.expected))}`,
    comparison && `  actual:   ${colours.red(printable(comparison.actual))}`,
    source && `  ${colours.blue(`${line} │`)} ${oneLine(source.trim()).slice(0, 200)}`,
    ...failure.calls.map((call) => colours.dim(`  ${printable(call)}`)),
    steps && `  to see it: ${printable(steps.join(', '))}`,
    ...log.map((entry) => colours.dim(`  log: ${formatLogEntry(entry)}`)),
  ]
    .filter(Boolean)
    .join('\n');
}

function testReport({ test, failure, skipped, steps }: TestOutcome) {
  return {
    name: memberName(test),
    ok: !failure && skipped === undefined,
    message: failure?.message ?? skipped ?? null,
    ...(skipped !== undefined && { skipped: true }),
    ...(steps && { steps, stack: failure?.calls }),
    ...comparisonOf(failure),
    ...(failure?.place ?? { file: test.file, line: test.line }),
  };
}

export function testsReport(outcomes: readonly TestOutcome[]) {
  const failed = outcomes.filter(({ failure }) => failure).length;
  const skipped = outcomes.filter((outcome) => outcome.skipped !== undefined).length;
  return {
    passed: outcomes.length - failed - skipped,
    failed,
    skipped,
    tests: outcomes.map(testReport),
  };
}
