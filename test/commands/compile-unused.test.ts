import { expect, test } from 'vitest';
import { helium } from '../support/cli.ts';
import { tempProject } from '../support/project.ts';

test('notes of unused code come only with --unused, and do not fail --strict', async () => {
  const { root: cwd } = tempProject({ 'services/A.mez': 'unit A;\nvoid old() {}' });
  const plain = await helium(['compile', '--strict', '--json'], { cwd });
  expect(plain.json).toEqual({ ok: true, diagnostics: [] });

  const asked = await helium(['compile', '--strict', '--unused', '--json'], { cwd });
  expect(asked.code).toBe(0);
  expect(asked.json.diagnostics).toMatchObject([
    { severity: 'note', code: 'unused-function', file: 'services/A.mez', line: 2, column: 6 },
  ]);
});
