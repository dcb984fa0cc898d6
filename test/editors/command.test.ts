import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { faultOf } from '../../editors/vscode/command.cjs';
import { tempProject } from '../support/project.ts';

describe.skipIf(process.platform === 'win32')("the extension's check of the command", () => {
  it('passes the built command, by a path from the open folder', async () => {
    expect(await faultOf('bin/run.js', join(import.meta.dirname, '../..'))).toBeUndefined();
  });

  it('says that it is missing, and what to do', async () => {
    expect(await faultOf('./helium', tempProject().root)).toBe(
      'The command "./helium" was not found. Install helium-toolchain, or give the path of its ' +
        'helium command in the setting helium.command.',
    );
  });

  it.each([
    ['echo Helium 0.5', 'is another program.'],
    ['echo "node: not found" >&2; exit 127', 'failed (node: not found).'],
  ])('says of %j that it %s', async (script, reason) => {
    const folder = tempProject({ helium: `#!/bin/sh\n${script}\n` });
    chmodSync(folder.path('helium'), 0o755);
    expect(await faultOf(folder.path('helium'))).toContain(reason);
  });
});
