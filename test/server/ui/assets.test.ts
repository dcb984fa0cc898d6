import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildBrowser } from '../../../scripts/build-browser.js';
import { assetUrl } from '../../../src/server/ui/assets.ts';
import { assetRoutes } from '../../../src/server/ui/index.ts';
import { tempProject } from '../../support/project.ts';
import { serveApp } from '../../support/server.ts';

const server = await serveApp('unit Empty;', { groups: [assetRoutes] });

test.each([
  ['gzip, deflate, br', 'br'],
  ['gzip, br;q=0', 'gzip'],
  ['identity', null],
])('a browser that accepts %j gets the style sheet as %s, to keep', async (accepted, encoding) => {
  const response = await fetch(server.url + assetUrl('main.css'), {
    headers: { 'accept-encoding': accepted },
  });
  expect(response.headers.get('content-encoding')).toBe(encoding);
  expect(response.headers.get('cache-control')).toContain('immutable');
  expect(await response.text()).toContain('.cols-xxl-12');
});

test.each(['main.css', 'manifest.json', '..%2Fcli%2Fmain.js'])('%s is not served', async (file) => {
  expect((await fetch(`${server.url}/_assets/${file}`)).status).toBe(404);
});

test('a new style file joins the sheet under a new name, and a widget gets files of its own', async () => {
  const root = join(import.meta.dirname, '../../..');
  const copy = tempProject({
    'src/server/browser/styles/dial.css': '.dial { order: 3 }',
    'src/server/browser/widgets/dial.ts': "import './dial.css'; export default () => 'turning';",
    'src/server/browser/widgets/dial.css': '.needle { order: 4 }',
  });
  cpSync(join(root, 'src/server/browser'), copy.path('src/server/browser'), {
    recursive: true,
    filter: (path) => !path.endsWith('tsconfig.json'),
  });
  symlinkSync(join(root, 'node_modules'), copy.path('node_modules'), 'junction');
  await buildBrowser(copy.root);

  const { entries } = JSON.parse(copy.read('dist/browser/manifest.json'));
  const built = (name: string) => copy.read(`dist/browser/${entries[name]}`);
  expect(assetUrl('main.css')).not.toContain(entries['main.css']);
  expect(built('main.css')).toContain('.dial{');
  expect(built('dial.css')).toContain('.needle{');
  expect(built('dial.js')).toContain('turning');
  expect(built('main.js') + built('main.css')).not.toMatch(/turning|needle/);
});
