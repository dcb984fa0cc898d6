import { expect, it } from 'vitest';
import { modelCache } from '../../src/project/index.ts';
import { tempProject } from '../support/project.ts';

const sources = { files: [{ path: 'model/Mood.mez', text: 'enum MOOD { calm }' }], assets: [] };
const model = { objects: [], enums: [{ name: 'MOOD', members: ['calm'] }] };

it('gives a model back only for the same sources and the same compiler', () => {
  const { root } = tempProject();
  const cache = modelCache(root, 'one');
  cache.write(sources, model);
  expect(cache.read(sources)).toEqual(model);
  expect(cache.read({ ...sources, files: [{ ...sources.files[0], text: '' }] })).toBeUndefined();
  expect(cache.read({ ...sources, assets: ['web-app/images/logo.png'] })).toBeUndefined();
  expect(modelCache(root, 'another').read(sources)).toBeUndefined();
});

it.each([{ '.helium/cache/model.json': '{"key": "cut sh' }, { '.helium/cache': 'not a folder' }])(
  'is simply empty when it is unusable: %j',
  (files) => {
    const cache = modelCache(tempProject(files).root, 'one');
    expect(cache.read(sources)).toBeUndefined();
    expect(() => cache.write(sources, model)).not.toThrow();
  },
);
