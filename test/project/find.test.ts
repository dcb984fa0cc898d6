import { describe, expect, it } from 'vitest';
import { findProject, projectAt } from '../../src/project/index.ts';
import { tempProject } from '../support/project.ts';

describe('findProject', () => {
  it.each([
    ['by its settings', { 'helium.json': '{}', 'docs/a.md': '' }, 'docs', ''],
    ['by its layout', { 'model/objects/A.mez': '' }, 'model/objects', ''],
    ['with units only', { 'services/A.mez': '' }, '.', ''],
    ['of loose files', { 'A.mez': '' }, '.', ''],
    [
      'above a part that looks like one',
      { 'model/A.mez': '', 'web-app/presenters/services/B.mez': '' },
      'web-app/presenters',
      '',
    ],
    [
      'inside another',
      { 'helium.json': '{}', 'examples/b/model/B.mez': '' },
      'examples/b/model',
      'examples/b',
    ],
  ])('finds a project %s', (_, files, from, root) => {
    const project = tempProject(files);
    expect(findProject(project.path(from))).toBe(project.path(root));
  });

  it("does not take another language's model folder for a project", () => {
    const { root } = tempProject({ 'model/user.py': '' });
    expect(() => findProject(root)).toThrow(`There is no Helium project in ${root}`);
  });
});

describe('projectAt', () => {
  it('accepts any layout', () => {
    const { root } = tempProject({ 'src/deep/A.mez': '' });
    expect(projectAt(root)).toBe(root);
  });

  it('refuses a missing folder, a file, and a folder with no app', () => {
    const project = tempProject({ 'helium.json': '{}', 'docs/a.md': '' });
    expect(() => projectAt(project.path('missing'))).toThrow('There is no folder');
    expect(() => projectAt(project.path('helium.json'))).toThrow('There is no folder');
    expect(() => projectAt(project.path('docs'))).toThrow('is not a Helium project');
  });
});
