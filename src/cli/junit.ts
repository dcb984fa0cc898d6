import type { TestOutcome } from '../host/index.ts';
import { comparisonOf } from './test-output.ts';

/** XML cannot hold most control characters, not even as references. */
function escape(text: string): string {
  return text
    .replace(/(?![\t\n\r])[\p{Control}\p{Surrogate}\uFFFE\uFFFF]/gu, '\uFFFD')
    .replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function element(name: string, attributes: Record<string, string | number>, content = ''): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${escape(String(value)).replaceAll('\n', '&#10;')}"`,
  );
  return content
    ? `<${name}${written.join('')}>${content}</${name}>\n`
    : `<${name}${written.join('')}/>\n`;
}

function totals(outcomes: readonly TestOutcome[]) {
  const failed = outcomes.filter(({ failure }) => failure);
  const failures = failed.filter(({ failure }) => comparisonOf(failure)).length;
  const skipped = outcomes.filter((outcome) => outcome.skipped !== undefined).length;
  const seconds = outcomes.reduce((sum, outcome) => sum + outcome.seconds, 0);
  return {
    tests: outcomes.length,
    failures,
    errors: failed.length - failures,
    ...(skipped > 0 && { skipped }),
    time: seconds.toFixed(3),
  };
}

/** In JUnit's terms a false assertion is a failure, and anything else that is thrown an error. */
function testCase({ test, seconds, failure, skipped, steps, log }: TestOutcome): string {
  const comparison = comparisonOf(failure);
  const detail = [
    ...(comparison ? [`expected: ${comparison.expected}`, `actual:   ${comparison.actual}`] : []),
    ...(failure?.calls ?? []),
    ...(steps ? [`to see it: ${steps.join(', ')}`] : []),
  ];
  const parts = [
    failure &&
      element(
        comparison ? 'failure' : 'error',
        { message: failure.message },
        escape(detail.join('\n')),
      ),
    skipped !== undefined && element('skipped', { message: skipped }),
    log.length > 0 &&
      element('system-out', {}, escape(log.map(({ message }) => message).join('\n'))),
  ].filter((part) => typeof part === 'string');
  const { unit, name, file, line } = test;
  const attributes = { classname: unit, name, file, line, time: seconds.toFixed(3) };
  return element('testcase', attributes, parts.length > 0 ? `\n${parts.join('')}` : '');
}

/** One suite for each unit. */
export function junitXml(name: string, outcomes: readonly TestOutcome[]): string {
  const suites = [...new Set(outcomes.map(({ test }) => test.unit))].map((unit) => {
    const own = outcomes.filter(({ test }) => test.unit === unit);
    return element('testsuite', { name: unit, ...totals(own) }, `\n${own.map(testCase).join('')}`);
  });
  const root = element('testsuites', { name, ...totals(outcomes) }, `\n${suites.join('')}`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}`;
}
