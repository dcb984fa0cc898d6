import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { follow } from './walkthrough.ts';

const readme = readFileSync(join(import.meta.dirname, '../../README.md'), 'utf8');

test("the README's four jobs work as they are written", { timeout: 600_000 }, async () => {
  const jobs = readme.slice(readme.indexOf('## Scaffold'), readme.indexOf('## Limits'));
  expect(jobs).toContain('helium csv-import');
  await follow(jobs, 'coop');
});
