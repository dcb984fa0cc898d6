import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { renameSync, symlinkSync } from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { watchProject, type Snapshot } from '../../src/project/index.ts';
import { tempProject, type TestProject } from '../support/project.ts';

const a = 'model/A.mez';

function summary(snapshot: Snapshot) {
  if (!snapshot.ok) return snapshot.failure.place?.file ?? snapshot.failure.message;
  const { sources, scripts } = snapshot;
  return Object.fromEntries([
    ...[...sources.files, ...scripts].map(({ path, text }) => [path, text]),
    ...sources.assets.map((path) => [path, true]),
  ]);
}

const eager = { save: 0, burst: 0, incomplete: 0, longestWait: 0, freshLock: 0 };
/** For tests of what must not be reported early, which a slow machine would otherwise fail. */
const patient = { ...eager, incomplete: Infinity, longestWait: Infinity, freshLock: Infinity };

async function watch(project: TestProject, work?: () => Promise<void>, debounce?: typeof patient) {
  const snapshots: Snapshot[] = [];
  // The watcher consults its debounce after each reading of the project.
  let hasRead = false;
  const observed =
    debounce &&
    new Proxy(debounce, {
      get: (limits, key) => {
        if (key !== 'freshLock') hasRead = true;
        return limits[key];
      },
    });
  const watcher = await watchProject(
    project.root,
    (snapshot) => {
      snapshots.push(snapshot);
      return work?.();
    },
    undefined,
    observed,
  );
  onTestFinished(() => watcher.close());
  const seen = () => snapshots.map(summary);
  const until = (check: () => void) => vi.waitFor(check, { timeout: 60_000, interval: 5 });
  const reaches = (state: unknown) => until(() => expect(seen().at(-1)).toEqual(state));
  /** Waits until a watcher that was given a debounce has read the files as they are now. */
  async function reads() {
    hasRead = false;
    // This changes nothing, but is sure to cause a reading.
    project.write({ '.env': '' });
    await until(() => expect(hasRead).toBe(true));
  }
  return { watcher, snapshots, seen, until, reaches, reads };
}

describe('watchProject', () => {
  it('gives the project at once, then each save, keeping the objects of the other files', async () => {
    const project = tempProject({ [a]: '1', 'model/B.mez': 'b' });
    const { snapshots, seen, reaches } = await watch(project);
    expect(seen()).toEqual([{ [a]: '1', 'model/B.mez': 'b' }]);

    for (const text of ['2', '3', '4']) {
      project.write({ [a]: text });
      await reaches({ [a]: text, 'model/B.mez': 'b' });
    }
    expect(snapshots).toHaveLength(4);
    expect(new Set(snapshots.map((s) => s.ok && s.sources.files[1])).size).toBe(1);
  });

  type Save = (project: TestProject, text: string, reads: () => Promise<void>) => Promise<void>;
  const saves: Record<string, Save> = {
    'a rename over the file': async ({ write, path }, text) => {
      write({ [`${a}.tmp`]: text });
      renameSync(path(`${a}.tmp`), path(a));
    },
    'Vim, which moves the file away first': async ({ write, path, remove }, text, reads) => {
      write({ 'model/.A.mez.swp': '\0', 'model/4913': '' });
      remove('model/4913');
      renameSync(path(a), path(`${a}~`));
      await reads();
      write({ [a]: text });
      remove(`${a}~`);
    },
    'Emacs, with its lock and auto-save': async ({ write, path, remove }, text, reads) => {
      symlinkSync('me@laptop.123', path('model/.#A.mez'));
      write({ 'model/#A.mez#': 'draft' });
      await reads();
      write({ [a]: text });
      remove('model/.#A.mez');
    },
    "JetBrains' safe write": async ({ write, path, remove }, text, reads) => {
      write({ [`${a}___jb_tmp___`]: text });
      renameSync(path(a), path(`${a}___jb_old___`));
      await reads();
      renameSync(path(`${a}___jb_tmp___`), path(a));
      remove(`${a}___jb_old___`);
    },
    'emptying the file and then writing it': async ({ write }, text, reads) => {
      write({ [a]: '' });
      await reads();
      write({ [a]: text });
    },
  };

  it.each(Object.entries(saves))('sees only the result of a save by %s', async (_, save) => {
    const project = tempProject({ [a]: '1' });
    const { seen, reaches, reads } = await watch(project, undefined, patient);
    for (const text of ['2', '3']) {
      await save(project, text, reads);
      await reaches({ [a]: text });
    }
    expect(seen()).toEqual([{ [a]: '1' }, { [a]: '2' }, { [a]: '3' }]);
  });

  it('believes a file that stays empty', async () => {
    const project = tempProject({ [a]: '1' });
    const { reaches } = await watch(project);
    project.write({ [a]: '' });
    await reaches({ [a]: '' });
  });

  it('says nothing of a save with the same text, or of files that are not the app', async () => {
    const project = tempProject({ [a]: '1\n', '.helium/x': '', '.git/HEAD': '' });
    const { seen, reaches, reads } = await watch(project, undefined, eager);
    project.write({
      [a]: '1\r\n',
      '.helium/B.mez': 'x',
      '.git/B.mez': 'x',
      'node_modules/B.mez': 'x',
      'a.txt': 'x',
    });
    await reads();
    project.write({ [a]: '2' });
    await reaches({ [a]: '2' });
    expect(seen()).toHaveLength(2);
  });

  it('follows folders that are made, renamed, replaced and deleted', async () => {
    const project = tempProject({ [a]: '1' });
    const { reaches } = await watch(project);
    project.write({
      'services/x/B.mez': 'b',
      'sql-scripts/a.sql': 's',
      'web-app/images/a.png': '',
    });
    await reaches({
      [a]: '1',
      'services/x/B.mez': 'b',
      'sql-scripts/a.sql': 's',
      'web-app/images/a.png': true,
    });

    project.remove('sql-scripts');
    project.remove('web-app');
    renameSync(project.path('services'), project.path('units'));
    project.remove('model');
    project.write({ [a]: '2' });
    await reaches({ [a]: '2', 'units/x/B.mez': 'b' });

    project.write({ 'units/x/B.mez': 'c' });
    await reaches({ [a]: '2', 'units/x/B.mez': 'c' });
    project.write({ [a]: '3' });
    await reaches({ [a]: '3', 'units/x/B.mez': 'c' });
  });

  it('watches a project under a hidden folder, and a folder that it links to', async () => {
    const shared = tempProject({ 'B.mez': '1' });
    const project = tempProject({}, '.hidden');
    symlinkSync(shared.root, project.path('shared'));
    symlinkSync('.', project.path('loop'));
    const { reaches } = await watch(project);
    shared.write({ 'B.mez': '2' });
    await reaches({ 'shared/B.mez': '2' });
  });

  it('sees a branch switch as one change', async () => {
    const branch = (text: string) =>
      Object.fromEntries(Array.from({ length: 200 }, (_, i) => [`model/${i % 9}/F${i}.mez`, text]));
    const project = tempProject(branch('old'));
    const options = { cwd: project.root, env: { PATH: process.env.PATH } };
    const git = (line: string) =>
      execFileSync('git', `-c user.name=t -c user.email=t@t ${line}`.split(' '), options);
    for (const line of ['init -q -b old', 'add .', 'commit -qm old', 'checkout -qb new']) git(line);
    project.write({ ...branch('new'), 'services/New.mez': 'new' });
    for (const line of ['add .', 'commit -qm new']) git(line);

    const { seen, reaches } = await watch(project, undefined, { ...patient, incomplete: 0 });
    await once(spawn('git', ['checkout', '-q', 'old'], options), 'close');
    await reaches(branch('old'));
    expect(seen()).toHaveLength(2);
  });

  it('waits for a slow checkout, for as long as git holds its lock', async () => {
    const project = tempProject({ [a]: '1', 'model/B.mez': '1', '.git/HEAD': '' });
    const { seen, reaches, reads } = await watch(project, undefined, patient);
    project.write({ '.git/index.lock': '', [a]: '2' });
    await reads();
    project.write({ 'model/B.mez': '2' });
    project.remove('.git/index.lock');
    await reaches({ [a]: '2', 'model/B.mez': '2' });
    expect(seen()).toHaveLength(2);
  });

  it('reports broken settings, and then the mended ones and a new .env', async () => {
    const project = tempProject({ [a]: '1' });
    const { snapshots, reaches, until } = await watch(project);
    const latest = (project: object) =>
      until(() => expect(snapshots.at(-1)).toMatchObject({ project }));
    project.write({ 'helium.json': '{"name": }' });
    await reaches('helium.json');
    project.write({ 'helium.json': '{"name": "Mended"}' });
    await latest({ settings: { name: 'Mended' } });
    project.write({ '.env': 'CLINIC_KEY=1' });
    await latest({ environment: { CLINIC_KEY: '1' } });
  });

  it('says so when the whole project has gone, and picks it up when it is back', async () => {
    const project = tempProject({ [a]: '1' });
    const { reaches } = await watch(project);
    project.remove('.');
    await reaches(`The folder ${project.root} has gone.`);
    project.write({ [a]: '2' });
    await reaches({ [a]: '2' });
    project.write({ [a]: '3' });
    await reaches({ [a]: '3' });
  });

  it('holds changes while a callback runs, and then gives only the latest', async () => {
    const project = tempProject({ [a]: '1' });
    let gate = Promise.resolve();
    let release = () => {};
    const { seen, reaches } = await watch(project, () => gate);
    const witness = await watch(project);
    gate = new Promise((resolve) => (release = resolve));

    project.write({ [a]: '2' });
    await reaches({ [a]: '2' });
    for (const text of ['3', '4']) {
      project.write({ [a]: text });
      await witness.reaches({ [a]: text });
    }
    const whileHeld = seen().length;
    release();
    await reaches({ [a]: '4' });
    expect([whileHeld, seen().length]).toEqual([2, 3]);
  });

  it('calls back no more once it is closed', async () => {
    const project = tempProject({ [a]: '1' });
    const { watcher, seen, reads } = await watch(project, undefined, patient);
    const witness = await watch(project);
    project.write({ [a]: '' });
    await reads();
    await watcher.close();
    project.write({ [a]: '2' });
    await witness.reaches({ [a]: '2' });
    expect(seen()).toHaveLength(1);
  });

  it('fails to start when the first callback does', async () => {
    const { root } = tempProject({ [a]: '1' });
    await expect(watchProject(root, () => Promise.reject(new Error('no')))).rejects.toThrow('no');
  });
});
