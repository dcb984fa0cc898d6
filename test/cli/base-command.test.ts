import { build } from 'esbuild';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { packageRoot } from '../../src/project/index.ts';
import { helium, startHelium } from '../support/cli.ts';
import { sharedProject, type TestProject } from '../support/project.ts';

// The real entry point, in a package whose commands are the probe's.
let probe: TestProject;
const run = (line: string) => helium(line.split(' '), { bin: probe.path('run.js') });
const start = (line: string) => startHelium(line.split(' '), { bin: probe.path('run.js') });

beforeAll(async () => {
  const oclif = { bin: 'helium', commands: './commands', topicSeparator: ' ' };
  probe = sharedProject({
    'package.json': JSON.stringify({ name: 'probe', version: '1.0.0', type: 'module', oclif }),
    'run.js': "import { main } from './main.js'; await main(process.argv.slice(2));",
  });
  symlinkSync(join(packageRoot(), 'node_modules'), probe.path('node_modules'), 'junction');
  const command = 'test/cli/fixtures/probe.ts';
  await build({
    absWorkingDir: packageRoot(),
    entryPoints: {
      main: 'src/cli/main.ts',
      'commands/probe': command,
      'commands/group/inner': command,
    },
    outdir: probe.root,
    bundle: true,
    splitting: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    loader: { '.mez': 'text' },
  });
});
afterAll(() => probe.dispose());

describe('a command', () => {
  it('prints results on standard output and progress on standard error', async () => {
    expect(await run('probe done')).toEqual({
      code: 0,
      stdout: 'for people\n',
      stderr: 'working\n',
    });
  });

  it('prints one object under --json, with every digit of a bigint', async () => {
    const stdout = '{\n  "ok": true,\n  "count": 9223372036854775807\n}\n';
    expect(await run('probe done --json')).toEqual({ code: 0, stdout, stderr: 'working\n' });
  });

  it('shows a failure with its place and remedy, no stack and no colour, and then ends', async () => {
    expect(await run('probe failure')).toMatchObject({
      code: 1,
      stderr: 'working\nerror: It ␛[2Jbroke.\n  at A.mez:2:3\n  = Mend it.\n',
    });
  });

  it('gives a failure as JSON', async () => {
    expect((await run('probe failure --json')).json).toEqual({
      ok: false,
      error: { message: 'It \x1b[2Jbroke.', remedy: 'Mend it.', file: 'A.mez', line: 2, column: 3 },
    });
  });

  it('can fail with its own exit code and all of its fields', async () => {
    const { code, json } = await run('probe attention --json');
    expect([code, json.ok, json.rows.length]).toEqual([3, false, 100_000]);
  });

  it.each(['bug', 'stray'])(
    'shows a stack for our own error (%s), and still one object',
    async (ending) => {
      const { code, json, stderr } = await run(`probe ${ending} --json`);
      expect([code, json.error.message]).toEqual([1, 'Internal error: oops']);
      expect(stderr).toMatch(/TypeError: oops\n\s+at /);
    },
  );

  it.each([
    ['probe done --nope', /"helium probe" has no flag --nope.*"helium probe --help"/],
    ['probe done --projcet=x', /no flag --projcet\. Did you mean --project\?/],
    ['probe', /needs its ENDING argument/],
    ['probe done twice', /takes no further argument, but was given "twice"/],
    ['build', /Did you mean "helium compile"/],
    ['porbe', /no command "porbe".*Did you mean "helium probe"/],
    ['group iner', /Did you mean "helium group inner"/],
    ['gruop', /Did you mean "helium group"/],
    ['inner', /Did you mean "helium group inner"/],
    ['group something', /Choose one: group inner/],
    ['group', /Choose one: group inner/],
    ['--yes probe', /The command comes first/],
    ['probe confirm', /no terminal.*Drop it\?.*--yes/],
  ])('refuses "%s" as wrong usage', async (line, words) => {
    const { code, json } = await run(`${line} --json`);
    expect([code, json.ok]).toEqual([2, false]);
    expect(`${json.error.message} ${json.error.remedy}`).toMatch(words);
  });

  it.each(['help probe', '-h probe', 'probe --help', 'probe done -h'])(
    'describes itself for "%s"',
    async (line) => {
      expect(await run(line)).toMatchObject({
        code: 0,
        stdout: expect.stringContaining('$ helium probe'),
      });
    },
  );

  it('asks nothing with --yes', async () => {
    expect((await run('probe confirm --yes')).code).toBe(0);
  });

  it('shows each task as a plain line without a terminal', async () => {
    const { stderr } = await run('probe tasks');
    expect(stderr).toBe('working\n✔ Counted 3\n✖ Saving\nerror: The disk is full.\n');
  });

  it('does the same on a terminal that has no width', async () => {
    probe.write({
      'sizeless.js': `const size = { columns: 0, getWindowSize: () => [0, 0] };
        for (const stream of [process.stdin, process.stdout, process.stderr])
          Object.assign(stream, size, { isTTY: true, hasColors: () => false });
        await import('./run.js');`,
    });
    const { stderr } = await helium(['probe', 'tasks'], { bin: probe.path('sizeless.js') });
    expect(stderr).toBe((await run('probe tasks')).stderr);
  });

  it('finishes its work when its readers go away', async () => {
    const { child, finished } = start('probe flood');
    child.stdout.destroy();
    child.stderr.destroy();
    expect((await finished).code).toBe(0);
  });

  it('ends on Ctrl-C with exit code 130 and one object', async () => {
    const running = start('probe hang --json');
    await running.waitFor(/working/);
    const { code, json } = await running.stop('SIGINT');
    expect([code, json]).toEqual([130, { ok: false, error: { message: 'Interrupted.' } }]);
  });

  it('ends well on a signal that it was waiting for', async () => {
    const running = start('probe serve --json');
    await running.waitFor(/serving/);
    const { code, json } = await running.stop();
    expect([code, json.ok]).toEqual([0, true]);
  });
});
