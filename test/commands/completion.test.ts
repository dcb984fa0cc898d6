import { execFileSync } from 'node:child_process';
import { beforeAll, describe, expect, it } from 'vitest';
import { helium } from '../support/cli.ts';

describe('completion in bash', () => {
  let script: string;
  beforeAll(async () => void (script = (await helium(['completion', 'bash'])).stdout));

  /** What bash offers for the last word. Each space parts two words, as bash would part them. */
  function offers(line: string): string[] {
    const words = line.split(' ').map((word) => `'${word}'`);
    const ask = `COMP_WORDS=(helium ${words.join(' ')}); COMP_CWORD=${words.length}; _helium`;
    const input = `${script}\n${ask}; echo "\${COMPREPLY[*]}"`;
    return execFileSync('bash', { input, encoding: 'utf8' }).split(/\s/).filter(Boolean);
  }

  it.each([
    ['mi', ['migrate']],
    ['sq', ['sql-scripts']],
    ['db re', ['refresh', 'reset', 'restore']],
    ['sql-scripts ', ['list', 'run']],
    ['db stop --f', ['--force']],
    ['migrate --check --dr', ['--dry-run']],
    ['run db --sc', ['--schema']],
    ['init app --template ', ['starter', 'blank']],
    ['init --template = b', ['blank']],
    ['init --template =', ['starter', 'blank']],
    ['completion ', ['bash', 'zsh']],
  ])('completes "helium %s"', (line, expected) => {
    expect(offers(line)).toEqual(expected);
  });

  it('leaves the names of files to bash', () => {
    expect(offers('csv-import Patient da')).toEqual([]);
    expect(script).toContain('complete -o default -F _helium helium');
  });
});

it('gives zsh the commands and flags with their summaries, quoted', async () => {
  const { script } = (await helium(['completion', 'zsh', '--json'])).json;
  expect(script).toContain(String.raw`'db:Work with the app'\''s database'`);
  expect(script).toMatch(
    /'helium init'\) _arguments .*'--template=\[.*\]:value:\(starter blank\)'/,
  );
  expect(script).toMatch(/'helium migrate'\) _arguments .*'\*--rename=\[/);
});

it('refuses a shell that it does not know, and names those that it does', async () => {
  const { code, stderr } = await helium(['completion', 'fish']);
  expect([code, stderr]).toEqual([2, expect.stringContaining('bash, zsh')]);
});
