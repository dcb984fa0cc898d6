import { beforeAll, expect, test } from 'vitest';
import { startApp, type TestApp } from '../../support/app.ts';

/** An assertion that must fail, and what it then reports as expected and as actual. */
const failing = [
  ['isEqual("a", "b"', '"a"', '"b"'],
  ['isNotEqual(2, 2.0', 'anything but 2.0', '2.0'],
  ['isTrue(null', 'true', 'null'],
  ['isTrue(1', 'true', '1'],
  ['isFalse(null', 'false', 'null'],
  ['isFalse("false"', 'false', '"false"'],
  ['isNull(0', 'null', '0'],
  ['isNotNull(null', 'a value', 'null'],
  ['isBoth(true, "yes"', 'both true', 'true and "yes"'],
  ['isEither(false, null', 'either true', 'false and null'],
  ['isGreater(3, 3', 'more than 3', '3'],
  ['isGreater(3, Date:fromString("2020-01-02")', 'more than 3', '2020-01-02'],
  ['isGreaterOrEqual(3, 2', 'at least 3', '2'],
  ['isLess(3, 3', 'less than 3', '3'],
  ['isLess(3, null', 'less than 3', 'null'],
  ['isLessOrEqual("a", "b"', 'at most "a"', '"b"'],
] as const;

let app: TestApp;
beforeAll(async () => {
  const functions = failing.map(
    ([call], n) =>
      `void f${n}() { try { Assert:${call}, "first"); } catch (e) {} throw "second"; }`,
  );
  app = await startApp(`unit Checks; ${functions.join('\n')}`);
});

test.for(failing.map((row, n) => [...row, n] as const))(
  '%s) ends its test, even inside a try',
  async ([, expected, actual, n]) => {
    await expect(app.call(`Checks:f${n}`)).rejects.toMatchObject({
      cause: { message: 'first', expected, actual },
    });
  },
);
