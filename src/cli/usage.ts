/** Explains a command line that is wrong. oclif's own errors give no suggestion and no JSON. */
import type { Command, Config } from '@oclif/core';
import { stripVTControlCharacters } from 'node:util';
import { closestName } from '../model/index.ts';
import { CommandFailure } from './errors.ts';

/** What Helium's own client, and other tools, call our commands. */
const otherNames = new Map(
  Object.entries({
    build: 'compile',
    check: 'compile',
    lint: 'compile',
    new: 'init',
    create: 'init',
    start: 'serve',
    dev: 'serve',
    watch: 'serve',
  }),
);

const spaced = (id: string) => id.replaceAll(':', ' ');

function usageError(message: string, remedy = 'Run "helium --help" to see the commands.') {
  return new CommandFailure(message, { exit: 'usage', remedy });
}

interface Invocation {
  readonly command: Command.Loadable;
  /** The words after its name. */
  readonly rest: string[];
}

/** The command that the words name. There is none if they ask for general help, or the version. */
export function invocationOf(config: Config, argv: readonly string[]): Invocation | undefined {
  const firstFlag = argv.findIndex((word) => word.startsWith('-'));
  const words = argv.slice(0, firstFlag === -1 ? undefined : firstFlag);
  for (let length = 1; length <= words.length; length++) {
    const command = config.findCommand(words.slice(0, length).join(':'));
    if (command) return { command, rest: argv.slice(length) };
  }

  if (words.length === 0) {
    if (argv.length === 0 || argv[0] === '--version' || argv.includes('--help')) return undefined;
    throw usageError('The command comes first, and then its flags.');
  }
  const commands = config.commandIDs.map(spaced);
  const typed = words.slice(0, 2).join(' ');
  const inTopic = commands.filter((command) => command.startsWith(`${typed} `));
  if (inTopic.length > 0) {
    if (firstFlag === -1 || argv.includes('--help')) return undefined;
    throw usageError(
      `"helium ${typed}" is a group of commands.`,
      `Choose one: ${inTopic.join(', ')}.`,
    );
  }
  throw usageError(`There is no command "${typed}".`, suggestion(words, commands));
}

function suggestion([first = '', second = '']: string[], commands: string[]): string | undefined {
  const mean = (names: string[]) =>
    `Did you mean ${names.map((name) => `"helium ${name}"`).join(' or ')}?`;
  const closest = otherNames.get(first) ?? closestName(`${first} ${second}`.trim(), commands);
  if (closest) return mean([closest]);

  const firstWords = commands.map((command) => command.replace(/ .*/, ''));
  const start = closestName(first, firstWords);
  const inTopic = commands.filter((command) => command.startsWith(`${first} `));
  if (inTopic.length > 0) return `Choose one: ${inTopic.join(', ')}.`;
  if (start) return mean([start]);

  // A part of a name: "reset" for "db reset", "import" for "csv-import".
  const having = commands.filter((command) => command.split(/[ -]/).includes(first));
  return having.length > 0 ? mean(having) : undefined;
}

/**
 * What oclif's parser throws. oclif does not export the classes, so they are recognised by their
 * fields.
 */
interface ParseError extends Error {
  /** Those that the command does not have. */
  readonly flags?: readonly string[];
  /** The words that are too many, or the arguments that are missing. */
  readonly args?: readonly (string | { readonly name: string })[];
}

export function wrongUsage(error: ParseError, command: Command.Loadable): CommandFailure {
  const name = `helium ${spaced(command.id)}`;
  const help = `Run "${name} --help" to see the usage.`;
  const [flag] = error.flags ?? [];
  if (flag !== undefined) {
    const typed = flag.replace(/=.*/s, '');
    const known = Object.keys(command.flags).map((each) => `--${each}`);
    const bare = typed.replace(/^-+/, '');
    const meant =
      closestName(typed, known) ?? known.find((each) => each.includes(bare) && bare.length > 2);
    return usageError(`"${name}" has no flag ${typed}.`, meant ? `Did you mean ${meant}?` : help);
  }
  const [example] = command.examples ?? [];
  const remedy =
    typeof example === 'string' && example !== name ? `For example: ${example}\n${help}` : help;
  const [first] = error.args ?? [];
  if (typeof first === 'string') {
    const more = Object.keys(command.args).length > 0 ? 'further ' : '';
    return usageError(`"${name}" takes no ${more}argument, but was given "${first}".`, remedy);
  }
  if (first) return usageError(`"${name}" needs its ${first.name.toUpperCase()} argument.`, remedy);

  const reason = stripVTControlCharacters(error.message)
    .replace(/^The following errors? occurred:|See more help with --help$/g, '')
    .replace(/^Parsing (--\S+)\s+Expected/, '$1 expects')
    .replaceAll('required flag ', 'required flag --')
    .trim();
  return usageError(`${reason.replace(/\n\s*/g, '. ')}.`, remedy);
}
