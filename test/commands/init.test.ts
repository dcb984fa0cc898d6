import { execSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { openProject, packageRoot } from '../../src/project/index.ts';
import { helium } from '../support/cli.ts';
import { tempProject } from '../support/project.ts';

describe('helium init', () => {
  it('makes the starter app with no terminal and no flags, and says what to do next', async () => {
    const parent = tempProject();
    const { code, stdout } = await helium(['init', 'Home "$&" Care'], { cwd: parent.root });
    expect(code).toBe(0);
    expect(stdout).toContain(`cd 'Home "$&" Care'`);
    expect(stdout).toContain('helium serve');
    expect(openProject(parent.path('Home "$&" Care'))).toMatchObject({
      defaultSchema: 'home_care',
      settings: { name: 'Home "$&" Care', apiName: 'home-care' },
    });
    expect(parent.read('Home "$&" Care/README.md')).toMatch(
      /^# Home "\$&" Care\n.*\/rest\/home-care\//s,
    );
    expect(parent.read('Home "$&" Care/.gitignore')).toContain('.helium/');
  });

  it('keeps the README of a new repository, and lists what it wrote', async () => {
    const project = tempProject({ 'README.md': 'mine' });
    const { json } = await helium(['init', '--template', 'blank', '--json'], { cwd: project.root });
    expect(json).toEqual({
      ok: true,
      directory: project.root,
      files: [
        '.gitignore',
        'helium.json',
        'model/Model.mez',
        'services/Main.mez',
        'web-app/lang/en.lang',
      ],
      kept: ['README.md'],
    });
    expect(project.read('README.md')).toBe('mine');
  });

  it.each([
    ['model/Mine.mez', 'already holds a Helium app'],
    ['web-app/lang/en.lang', 'a file is in the way'],
    ['services', 'a file is in the way'],
  ])('changes nothing in a folder that has %s', async (file, reason) => {
    const project = tempProject({ [file]: 'mine' });
    const before = readdirSync(project.root, { recursive: true });
    const { code, stderr } = await helium(['init', project.root, '--yes']);
    expect(stderr).toContain(reason);
    expect([code, project.read(file)]).toEqual([1, 'mine']);
    expect(readdirSync(project.root, { recursive: true })).toEqual(before);
  });

  it('writes the recipes as the manual gives them, with the toolchain that they install', async () => {
    const project = tempProject();
    const { json } = await helium(['init', '--ci', '--docker', '--json'], { cwd: project.root });
    const manual = readFileSync(join(packageRoot(), 'docs/ci.md'), 'utf8');
    const shown = [...manual.matchAll(/^`(\S+)`:\n\n```\w+\n(.*?)```/gms)];
    expect(shown.map(([, path]) => path)).toEqual([
      '.github/workflows/helium.yml',
      'Dockerfile',
      '.dockerignore',
    ]);
    for (const [, path, text] of shown) expect(project.read(path)).toBe(text);

    expect(json.files).toContain('model/Patient.mez');
    const archive = gunzipSync(readFileSync(project.path('vendor/helium-toolchain.tgz')));
    for (const file of ['bin/run.js', 'oclif.manifest.json', 'dist/commands/serve.js'])
      expect(archive.includes(`package/${file}\0`), file).toBe(true);
  });

  it('adds a recipe to the app that it is in, and keeps what is there', async () => {
    const mine = {
      'model/Mine.mez': '',
      Dockerfile: 'mine',
      'vendor/helium-toolchain.tgz': 'mine',
    };
    const project = tempProject(mine, 'home-care');
    const { json } = await helium(['init', '--docker', '--json'], { cwd: project.path('model') });
    expect(json).toMatchObject({
      files: ['.dockerignore', 'helium.json'],
      kept: ['Dockerfile', 'vendor/helium-toolchain.tgz'],
    });
    expect(project.read('Dockerfile')).toBe('mine');
    expect(JSON.parse(project.read('helium.json'))).toEqual({
      name: 'home-care',
      apiName: 'home-care',
    });
  });

  it('refuses an unknown template, and names the real ones', async () => {
    const { code, stderr } = await helium(['init', '--template', 'big'], {
      cwd: tempProject().root,
    });
    expect([code, stderr]).toEqual([2, expect.stringContaining('starter, blank')]);
  });

  it('has templates whose list of ignored files survives npm pack', () => {
    const listing = execSync('npm pack --dry-run --json --ignore-scripts', { cwd: packageRoot() });
    const packed = JSON.parse(listing.toString())[0].files.map(({ path }) => path);
    expect(packed).toEqual(
      expect.arrayContaining(['templates/starter/_gitignore', 'templates/blank/_gitignore']),
    );
  });
});
