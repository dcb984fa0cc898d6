import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { compile } from '../../src/compiler/index.ts';
import { runTests, type TestOutcome, withTestSchema } from '../../src/host/index.ts';
import { entryPoints, memberName } from '../../src/model/index.ts';
import { openProject, readProject } from '../../src/project/index.ts';
import { AssertionFailure } from '../../src/runtime/index.ts';
import { helium } from '../support/cli.ts';
import { testDatabase, testDatabaseUrl } from '../support/database.ts';

// The language is tested in the language: each @Test function of ./app is one test here.
const root = join(import.meta.dirname, 'app');
const files = readProject(root);
const { app, diagnostics } = compile(files.sources);
if (!app) throw new Error(diagnostics.map((d) => `${d.file}:${d.line}: ${d.message}`).join('\n'));
const tests = entryPoints(app, 'test').map((entry) => entry.function);

let outcomes: TestOutcome[];
beforeAll(async () => {
  const compiled = { ...files, app, project: openProject(root) };
  outcomes = await withTestSchema(compiled, testDatabase(), (database) =>
    runTests(compiled, tests, database),
  );
});

test.for(tests.map((each, index) => [memberName(each), index] as const))('%s', ([, index]) => {
  const { failure } = outcomes[index];
  if (failure?.cause instanceof AssertionFailure) {
    expect(failure.cause.actual, failure.messageWithStack).toBe(failure.cause.expected);
  }
  expect(failure?.messageWithStack).toBeUndefined();
});

test.for(['Pacific/Kiritimati', 'Pacific/Pago_Pago'])('all pass on a machine in %s', async (TZ) => {
  const { json } = await helium(['test', '--json', '--database-url', testDatabaseUrl()], {
    cwd: root,
    env: { TZ },
  });
  expect(json.tests.filter(({ ok }) => !ok)).toEqual([]);
  expect(json.passed).toBe(tests.length);
});
