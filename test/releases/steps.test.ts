import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { Store } from '../../src/database/index.ts';

const source = join(import.meta.dirname, '../../src');
const record = join(import.meta.dirname, 'fixtures/steps.txt');

/** Found in the source, so that a new one cannot be forgotten. */
async function everyStore(): Promise<Store[]> {
  const stores: Store[] = [];
  for (const name of readdirSync(source, { recursive: true, encoding: 'utf8' })) {
    if (!name.endsWith('.ts')) continue;
    const file = join(source, name);
    for (const [, store] of readFileSync(file, 'utf8').matchAll(/const (\w+): Store = /g))
      stores.push((await import(file))[store]);
  }
  return stores.sort((a, b) => (a.name < b.name ? -1 : 1));
}

it('only ever appends to the steps of a store', async () => {
  const steps = (await everyStore()).flatMap(({ name, steps }) =>
    steps.map((step, index) => {
      const sql = typeof step === 'string' ? step : step('platform');
      return `${name} ${index + 1} ${createHash('sha256').update(sql).digest('hex').slice(0, 16)}`;
    }),
  );
  const recorded = existsSync(record) ? readFileSync(record, 'utf8').trim().split(/\r?\n/) : [];
  // Ahead of the snapshot, so that -u records a new step but cannot excuse an edit.
  expect(
    recorded.filter((step) => !steps.includes(step)),
    'These steps were edited or removed. Put them back, and append another',
  ).toEqual([]);
  await expect(`${steps.join('\n')}\n`).toMatchFileSnapshot(record);
});
