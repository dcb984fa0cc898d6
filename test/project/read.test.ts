import { execFileSync } from 'node:child_process';
import { statSync, symlinkSync, truncateSync, utimesSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ifPresent } from '../../src/project/disk.ts';
import { readProject } from '../../src/project/index.ts';
import { projectReader } from '../../src/project/read.ts';
import { tempProject } from '../support/project.ts';

const empty = (...paths: string[]) => Object.fromEntries(paths.map((path) => [path, '']));
const sourcePaths = (root: string) => readProject(root).sources.files.map(({ path }) => path);

describe('readProject', () => {
  it('tells sources, scripts and assets apart', () => {
    const sources = [
      '.odd.mez',
      'Top.mez',
      'any/where/Deep.mez',
      'builtin-reports/a/a.jrxml',
      'jasper-reports/Visits/master.jrxml',
      'jasper-reports/Visits/report.json',
      'web-app/lang/en.lang',
      'web-app/views/care/Visits.vxml',
    ];
    const assets = ['jasper-reports/Visits/logo.png', 'web-app/images/logo.png'];
    const others = ['notes.txt', 'docs/Old.vxml', 'other/query.sql', 'sql-scripts/README.md'];
    const { root } = tempProject({
      ...empty(...sources, ...assets, ...others),
      'sql-scripts/a.sql': '\ufeffx\r\n',
    });

    expect(readProject(root)).toEqual({
      sources: { files: sources.map((path) => ({ path, text: '' })), assets },
      scripts: [{ path: 'sql-scripts/a.sql', text: 'x\n' }],
    });
  });

  it('reads a report in the encoding that it declares, and goes on past one that is not text', () => {
    const declaration = '<?xml version="1.0" encoding="windows-1251"?>';
    const { root } = tempProject({
      'builtin-reports/a/a.jrxml': Buffer.from(`${declaration}\xc4\xe0`, 'latin1'),
      'builtin-reports/a/b.jrxml': Buffer.from([1, 2, 3, 4, 5, 6, 7, 0]),
    });
    expect(readProject(root).sources).toEqual({
      files: [{ path: 'builtin-reports/a/a.jrxml', text: `${declaration}Да` }],
      assets: ['builtin-reports/a/b.jrxml'],
    });
  });

  it('ignores hidden folders, node_modules and what editors leave behind', () => {
    const litter = [
      '._A.mez',
      '.#A.mez',
      '#A.mez#',
      '.A.mez.swp',
      'A.mez~',
      'A.mez___jb_tmp___',
      '.DS_Store',
      '4913',
    ];
    const { root } = tempProject(
      empty(
        '.git/A.mez',
        'model/.old/A.mez',
        'node_modules/a/A.mez',
        ...litter.map((name) => `web-app/${name}`),
      ),
    );
    expect(readProject(root).sources).toEqual({ files: [], assets: [] });
  });

  it('orders scripts by the code points of their whole path', () => {
    const paths = ['10', '2', 'B', 'a-b', 'a', 'a/z', 'a0', '～', '😀'].map(
      (name) => `sql-scripts/${name}.sql`,
    );
    const { root } = tempProject(empty(...paths.toReversed()));
    expect(readProject(root).scripts.map(({ path }) => path)).toEqual(paths);
  });

  it('follows links out of the project, and lists no folder twice', () => {
    const shared = tempProject(empty('Shared.mez'));
    const project = tempProject(empty('model/A.mez', '../Neighbour.mez'));
    symlinkSync(shared.root, project.path('shared'));
    symlinkSync(shared.path('Shared.mez'), project.path('model/Linked.mez'));
    symlinkSync('model', project.path('alias'));
    symlinkSync('..', project.path('model/up'));
    symlinkSync('../..', project.path('model/above'));
    symlinkSync('.', shared.path('self'));
    symlinkSync('Loop.mez', project.path('Loop.mez'));
    symlinkSync('nowhere', project.path('Dangling.mez'));
    expect(sourcePaths(project.root)).toEqual([
      'model/A.mez',
      'model/Linked.mez',
      'shared/Shared.mez',
    ]);
  });

  it('does not wait on a named pipe, or read a folder, that is named like a source', () => {
    const project = tempProject(empty('Folder.mez/A.mez'));
    execFileSync('mkfifo', [project.path('Pipe.mez')]);
    expect(sourcePaths(project.root)).toEqual(['Folder.mez/A.mez']);
  });

  it('refuses a file past the size limit', () => {
    const project = tempProject(empty('sql-scripts/dump.sql'));
    truncateSync(project.path('sql-scripts/dump.sql'), 2 ** 30);
    expect(() => readProject(project.root)).toThrow(
      expect.objectContaining({
        message: expect.stringContaining('limit of 16 MB'),
        place: { file: 'sql-scripts/dump.sql' },
      }),
    );
  });

  // Root may read any file, so the refusal that every user can provoke is a name that is too long.
  it("gives the system's refusal as a failure that names the file", () => {
    expect(() => ifPresent('A.mez', () => statSync('x'.repeat(5000)))).toThrow(
      expect.objectContaining({
        message: 'This cannot be read: name too long.',
        place: { file: 'A.mez' },
      }),
    );
  });
});

describe('projectReader', () => {
  it('keeps the object of an unchanged file, and sees a change that keeps the size and time', () => {
    const project = tempProject({ 'A.mez': 'one', 'B.mez': 'one' });
    utimesSync(project.path('B.mez'), 1000, 1000);
    const read = projectReader(project.root);
    const [a] = read().sources.files;

    project.write({ 'B.mez': 'two' });
    utimesSync(project.path('B.mez'), 1000, 1000);
    const { files } = read().sources;
    expect(files[0]).toBe(a);
    expect(files[1].text).toBe('two');
  });
});
