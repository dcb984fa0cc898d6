import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';

const root = join(import.meta.dirname, '..');
const read = (...path: string[]) => readFileSync(join(root, ...path), 'utf8');

test('the lock file holds no download addresses, so it works with any registry', () => {
  expect(read('package-lock.json').match(/"resolved": .*/g)).toBeNull();
});

test.each(['htmx.org', 'leaflet', 'leaflet.markercluster'])(
  'the licence of %s ships with its bundled code',
  (library) => {
    const notices = read('dist', 'LICENCES.txt').split(/^(?=.*\n={72}$)/m);
    const notice = notices.find((each) => each.startsWith(`${library} `));
    expect(notice).toMatch(/THE SOFTWARE IS PROVIDED|THIS SOFTWARE IS PROVIDED/);
  },
);
