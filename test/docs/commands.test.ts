import type { Command } from '@oclif/core';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';

type Flag = Command.Flag.Cached;

const read = (file: string) =>
  JSON.parse(readFileSync(join(import.meta.dirname, '../..', file), 'utf8'));
const commands = Object.values<Command.Cached>(read('oclif.manifest.json').commands);
const nameOf = ({ id }: Command.Cached) => `helium ${id.replaceAll(':', ' ')}`;

test.each(commands)('$id has a summary, examples, and words for all that it takes', (command) => {
  expect(command.summary).toMatch(/^[A-Z].*[^.]$/);
  expect(command.examples?.length).toBeGreaterThan(0);
  for (const example of command.examples ?? []) {
    expect(example).toContain(nameOf(command));
    const used = [...String(example).matchAll(/ --([\w-]+)/g)].map(([, flag]) => flag);
    expect(Object.keys(command.flags)).toEqual(expect.arrayContaining(used));
  }
  const inputs = [...Object.values(command.args), ...Object.values(command.flags)];
  expect(inputs.filter((input) => !wordsFor(input))).toEqual([]);
});

test('every group of commands has a description', () => {
  const groups = commands.flatMap(({ id }) => /^.*(?=:)/.exec(id) ?? []);
  const described = { description: expect.stringMatching(/\w/) };
  expect(read('package.json').oclif.topics).toEqual(
    Object.fromEntries(groups.map((group) => [group, described])),
  );
});

const introduction = `# Commands

<!-- Generated from src/commands. To update it: npm run build && npx vitest run test/docs -u -->

\`helium COMMAND --help\` says the same. [The command line](command-line.md) covers output, exit codes and JSON.`;

function wordsFor({ summary, description }: { summary?: string; description?: string }) {
  return summary ?? description ?? '';
}

const prose = (text = '') => text.replace(/[|<*]/g, '\\$&');

function table(headings: string[], rows: string[][]): string {
  const lines = [headings, headings.map(() => '---'), ...rows];
  return rows.length > 0 ? lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n') : '';
}

function flagRow(flag: Flag): string[] {
  const short = flag.char ? `\`-${flag.char}\`, ` : '';
  if (flag.type === 'boolean') return [`${short}\`--${flag.name}\``, prose(wordsFor(flag))];
  const value = flag.options?.join('\\|') ?? flag.helpValue ?? 'VALUE';
  const notes = [
    prose(wordsFor(flag)),
    flag.required && 'Required.',
    flag.default !== undefined && `Default: ${flag.default}.`,
  ];
  return [`${short}\`--${flag.name} ${value}\``, notes.filter(Boolean).join(' ')];
}

const flagsIn = (command: Command.Cached, group?: string) =>
  Object.values(command.flags).filter(({ helpGroup, hidden }) => helpGroup === group && !hidden);

const shared = ['GLOBAL', 'DATABASE'];

function section(command: Command.Cached): string[] {
  const args = Object.values(command.args).map(({ name, description, required, options }) => [
    `\`${name.toUpperCase()}\``,
    [prose(description), options && `One of ${options.join(', ')}.`, !required && 'Optional.']
      .filter(Boolean)
      .join(' '),
  ]);
  const own = Object.values(command.flags).filter(
    ({ helpGroup = '', hidden }) => !shared.includes(helpGroup) && !hidden,
  );
  const database = flagsIn(command, 'DATABASE').length > 0;
  return [
    `## ${nameOf(command)}`,
    [
      `${prose(command.summary)}.`,
      prose(command.description),
      database && 'It takes the [database flags](#shared-flags).',
    ]
      .filter(Boolean)
      .join(' '),
    table(['Argument or flag', 'Meaning'], [...args, ...own.map(flagRow)]),
    ['```sh', ...(command.examples ?? []), '```'].join('\n'),
  ];
}

test('the reference of commands agrees with the manifest', async () => {
  const [migrate] = commands.filter(({ id }) => id === 'migrate');
  const link = (name: string) => `[\`${name}\`](#${name.replaceAll(' ', '-')})`;
  const page = [
    introduction,
    table(
      ['Command', 'Does'],
      commands.map((command) => [link(nameOf(command)), prose(command.summary)]),
    ),
    '## Shared flags',
    'Every command takes these:',
    table(['Flag', 'Meaning'], flagsIn(migrate, 'GLOBAL').map(flagRow)),
    'Those that use [the database](database.md#choosing-the-database) also take these:',
    table(['Flag', 'Meaning'], flagsIn(migrate, 'DATABASE').map(flagRow)),
    ...commands.flatMap(section),
  ];
  await expect(`${page.filter(Boolean).join('\n\n')}\n`).toMatchFileSnapshot(
    '../../docs/commands.md',
  );
});
