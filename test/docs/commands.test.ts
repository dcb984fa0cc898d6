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

\`helium COMMAND --help\` says the same. An argument in brackets may be left out.
[The command line](command-line.md) covers output, exit codes and JSON.`;

function wordsFor({ summary, description }: { summary?: string; description?: string }) {
  return summary ?? description ?? '';
}

const prose = (text = '') => text.replace(/[|<*]/g, '\\$&');

const list = (items: string[]) => items.map((item) => `- ${item}`).join('\n');

function flagItem(flag: Flag): string {
  const short = flag.char ? `\`-${flag.char}\`, ` : '';
  if (flag.type === 'boolean') return `${short}\`--${flag.name}\`: ${prose(wordsFor(flag))}`;
  const value = flag.options?.join('|') ?? flag.helpValue ?? 'VALUE';
  const notes = [
    prose(wordsFor(flag)),
    flag.required && 'Required.',
    flag.default !== undefined && `Default: ${flag.default}.`,
  ];
  return `${short}\`--${flag.name} ${value}\`: ${notes.filter(Boolean).join(' ')}`;
}

function argumentItem({ name, description, required, options }: Command.Arg.Cached): string {
  const shown = required ? name.toUpperCase() : `[${name.toUpperCase()}]`;
  return `\`${shown}\`: ${prose(description)}${options ? ` One of ${options.join(', ')}.` : ''}`;
}

const flagsIn = (command: Command.Cached, group?: string) =>
  Object.values(command.flags).filter(({ helpGroup, hidden }) => helpGroup === group && !hidden);

const shared = ['GLOBAL', 'DATABASE'];

function section(command: Command.Cached): string[] {
  const own = Object.values(command.flags).filter(
    ({ helpGroup = '', hidden }) => !shared.includes(helpGroup) && !hidden,
  );
  // An example that is only the command's name would repeat the heading.
  const examples = (command.examples ?? []).filter((example) => example !== nameOf(command));
  return [
    `## ${nameOf(command)}`,
    `${prose(command.summary)}. ${prose(command.description)}`.trim(),
    examples.length > 0 ? ['```sh', ...examples, '```'].join('\n') : '',
    list([...Object.values(command.args).map(argumentItem), ...own.map(flagItem)]),
  ];
}

/** A link to each command, with those of one group on one line. */
function contents(): string {
  const groupOf = ({ id }: Command.Cached) => /^.*(?=:)/.exec(id)?.[0] ?? '';
  const link = (command: Command.Cached) =>
    `[${command.id.replace(/^.*:/, '')}](#${nameOf(command).replaceAll(' ', '-')})`;
  const groups = [...new Set(commands.map(groupOf))].sort();
  return list(
    groups.map((group) => {
      const links = commands.filter((command) => groupOf(command) === group).map(link);
      return `\`${`helium ${group}`.trim()}\`: ${links.join(', ')}`;
    }),
  );
}

test('the reference of commands agrees with the manifest', async () => {
  const [migrate] = commands.filter(({ id }) => id === 'migrate');
  const withoutDatabase = commands
    .filter((command) => flagsIn(command, 'DATABASE').length === 0)
    .map(({ id }) => `\`${id.replaceAll(':', ' ')}\``);
  const page = [
    introduction,
    contents(),
    '## Shared flags',
    'Every command takes these:',
    list(flagsIn(migrate, 'GLOBAL').map(flagItem)),
    `All but ${new Intl.ListFormat('en-GB').format(withoutDatabase)} use [the database](database.md#choosing-the-database), and also take these:`,
    list(flagsIn(migrate, 'DATABASE').map(flagItem)),
    ...commands.flatMap(section),
  ];
  await expect(`${page.filter(Boolean).join('\n\n')}\n`).toMatchFileSnapshot(
    '../../docs/commands.md',
  );
});
