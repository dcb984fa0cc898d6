import { describe, expect, it } from 'vitest';
import { scaffoldProject } from '../../src/project/index.ts';
import { helium, startHelium } from '../support/cli.ts';
import { tempProject } from '../support/project.ts';

const model = { 'model/Visit.mez': 'persistent object Visit { string notes; }' };
const unit = (body: string) => ({
  'services/Care.mez': `unit Care;\nstring notes(Visit visit) {\n\t${body}\n}\n`,
});
const good = unit('return visit.notes;');
const misspelt = unit('return visit.ntoes;');
const doubtful = unit('visit.notes = "";');

describe('helium compile', () => {
  it.each(['starter', 'blank'] as const)(
    'finds nothing to warn of in the %s template',
    async (template) => {
      const { root } = tempProject();
      scaffoldProject(root, template);
      const { json } = await helium(['compile', '--strict', '--portable', '--json'], { cwd: root });
      expect(json).toEqual({ ok: true, diagnostics: [] });
    },
  );

  it('finds the project from a folder inside it, and shows each error', async () => {
    const project = tempProject({ ...model, ...misspelt });
    const { code, stdout, stderr } = await helium(['compile'], { cwd: project.path('model') });
    expect([code, stdout]).toEqual([1, '']);
    expect(stderr).toContain(
      ' ┌─ services/Care.mez:3:15\n3│     return visit.ntoes;\n │                  ^^^^^\n',
    );
    expect(stderr).toMatch(/error: The app has 1 error\.\n$/);
  });

  it('gives errors as JSON', async () => {
    const { root } = tempProject({ ...model, ...misspelt });
    const { json, stderr } = await helium(['compile', '--project', root, '--json']);
    expect(stderr).toBe('');
    expect(json).toMatchObject({
      ok: false,
      error: { message: 'The app has 1 error.' },
      diagnostics: [
        {
          severity: 'error',
          code: 'unknown-attribute',
          file: 'services/Care.mez',
          line: 3,
          column: 15,
        },
      ],
    });
  });

  it('fails on a warning only with --strict', async () => {
    const { root } = tempProject({ ...model, ...doubtful });
    const stderr = expect.stringMatching(/^warning\[/);
    expect(await helium(['compile'], { cwd: root })).toEqual({
      code: 0,
      stderr,
      stdout: '✔ Compiled 2 files, with 1 warning.\n',
    });
    expect(await helium(['compile', '--strict'], { cwd: root })).toEqual({
      code: 1,
      stderr,
      stdout: '',
    });
  });

  it('checks the settings too', async () => {
    const { root } = tempProject({ ...model, 'helium.json': '{"nmae": "a"}' });
    const { code, stderr } = await helium(['compile'], { cwd: root });
    expect([code, stderr]).toEqual([1, expect.stringContaining('helium.json:1:2')]);
  });

  it('goes on watching through broken settings and source, until Ctrl-C', async () => {
    const project = tempProject({ ...model, ...good, 'helium.json': '{' });
    const running = startHelium(['compile', '--watch'], { cwd: project.root });
    await running.waitFor(/not valid JSON/);
    project.remove('helium.json');
    await running.waitFor(/with no problems/);
    project.write(misspelt);
    await running.waitFor(/ntoes/);
    project.write(good);
    await running.waitFor(/with no problems/);
    expect((await running.stop('SIGINT')).code).toBe(0);
  });
});
