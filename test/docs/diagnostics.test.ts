import { expect, test } from 'vitest';
import { catalogue } from '../../src/compiler/index.ts';

const introduction = `# Diagnostics

<!-- Generated from src/compiler/diagnostics. To update it: npx vitest run test/docs -u -->

Each problem that [\`helium compile\`](projects.md#checking) reports has a code, as in \`error[unknown-attribute]\`. A code
keeps its meaning from release to release.

An error stops the app from running. A warning marks code that is legal but suspicious, and fails only
\`helium compile --strict\`. A note is given only by [\`helium compile --unused\`](unused.md), and fails nothing.`;

function list(wanted: string): string {
  return Object.entries(catalogue)
    .filter(([, { severity }]) => severity === wanted)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([code, { explanation }]) => `- \`${code}\`: ${explanation}`)
    .join('\n');
}

test('the reference of diagnostics agrees with the catalogue', async () => {
  const page = [
    introduction,
    '## Errors',
    list('error'),
    '## Warnings',
    list('warning'),
    '## Notes',
    list('note'),
  ];
  await expect(`${page.join('\n\n')}\n`).toMatchFileSnapshot('../../docs/diagnostics.md');
});
