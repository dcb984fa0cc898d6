import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';

const root = join(import.meta.dirname, '..');
const read = (...path: string[]) => readFileSync(join(root, ...path), 'utf8');

/** One of fastify's own, whose later versions ask for Node 22. */
const heldBack = 'light-my-request';

test('the dependencies are exactly the packages that the built code loads', () => {
  const { name, dependencies } = JSON.parse(read('package.json'));
  const loading =
    /(?:^(?:import .*|\} )from |^import |\bimport\(|\.url\)(?:\.resolve)?\()["']([@\w][^"']*)["']/gm;
  const loaded = readdirSync(join(root, 'dist'), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.js') && !file.startsWith('browser'))
    .flatMap((file) => [...read('dist', file).matchAll(loading)])
    .filter(([, specifier]) => !isBuiltin(specifier))
    .map(([, specifier]) => /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0])
    .filter((each) => each !== name);
  expect([...new Set(loaded), heldBack].sort()).toEqual(Object.keys(dependencies).sort());
});

test('each dependency is installed for users at the version that is tested', () => {
  const { dependencies } = JSON.parse(read('package.json'));
  const { packages } = JSON.parse(read('package-lock.json'));
  for (const [name, version] of Object.entries(dependencies))
    expect(version, name).toBe(packages[`node_modules/${name}`].version);
});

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
