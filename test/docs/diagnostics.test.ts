import { expect, test } from 'vitest';
import { catalogue } from '../../src/compiler/index.ts';

const introduction = `# Diagnostics

<!-- Generated from src/compiler/diagnostics. To update it: npx vitest run test/docs -u -->

\`helium compile\` reports every problem in one run. Each has a code, which keeps its meaning from release to release
and is also in the \`--json\` output.

\`\`\`
error[unknown-attribute]: Visit has no attribute "pateint"
   ┌─ web-app/presenters/Visits.mez:14:11
 14│     visit.pateint = chosen;
   │           ^^^^^^^
   = did you mean "patient"?
\`\`\`

An error stops the app from running. A warning marks code that is legal but suspicious, and fails only
\`helium compile --strict\`. A note is given only by [\`helium compile --unused\`](unused.md), and fails nothing.`;

function table(wanted: string): string {
  const rows = Object.entries(catalogue)
    .filter(([, { severity }]) => severity === wanted)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([code, { explanation }]) => `| \`${code}\` | ${explanation} |`);
  return ['| Code | Meaning |', '| --- | --- |', ...rows].join('\n');
}

test('the reference of diagnostics agrees with the catalogue', async () => {
  const page = [
    introduction,
    '## Errors',
    table('error'),
    '## Warnings',
    table('warning'),
    '## Notes',
    table('note'),
  ];
  await expect(`${page.join('\n\n')}\n`).toMatchFileSnapshot('../../docs/diagnostics.md');
});
