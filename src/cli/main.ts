/** What all commands share: errors, exit codes, JSON, prompts and printing. This is the entry point. */
import { Config, run } from '@oclif/core';
import { closestName } from '../model/index.ts';
import { CommandFailure, reportError } from './errors.ts';
import { wantsJson } from './json-output.ts';
import { handleSignals } from './signals.ts';

export async function main(words: string[]): Promise<void> {
  const argv = spelledOut(words);
  let ending = false;
  const abort = (error: unknown) => {
    if (ending) return;
    ending = true;
    const code = reportError(error, wantsJson(argv));
    // Open connections must not keep a failed command alive, but a pipe must get all of its output.
    process.stdout.write('', () => process.stderr.write('', () => process.exit(code)));
  };
  process.on('uncaughtException', abort);
  handleSignals(abort);
  // A reader that has seen enough, such as `head`, is no reason to leave work half done. oclif does
  // the same for standard output.
  process.stderr.on('error', () => undefined);

  // Without SHELL, oclif looks the user up, which fails under `docker run --user`.
  process.env.SHELL ??= process.env.COMSPEC ?? 'sh';
  // Node has this from version 21. Without it pg loads all of fetch to learn where it is running.
  if (!('navigator' in globalThis)) {
    Object.assign(globalThis, { navigator: { userAgent: 'Node.js/20' } });
  }

  try {
    const config = await Config.load({ root: import.meta.dirname, userPlugins: false });
    requireCommand(config, argv);
    await run(argv, config);
  } catch (error) {
    abort(error);
  }
}

function spelledOut(words: string[]): string[] {
  const [first, ...rest] = words;
  if (first === 'help' || first === '-h') return [...rest, '--help'];
  return first === 'version' || first === '-v' ? ['--version'] : words;
}

/** Refuses words that name no command. Left to oclif, they would give no suggestion and no JSON. */
function requireCommand(config: Config, argv: string[]): void {
  const firstFlag = argv.findIndex((word) => word.startsWith('-'));
  const words = argv.slice(0, firstFlag === -1 ? undefined : firstFlag);
  if (words.some((_, i) => config.findCommand(words.slice(0, i + 1).join(':')))) return;

  const commands = config.commandIDs.map((id) => id.replaceAll(':', ' '));
  const typed = words.slice(0, 2).join(' ');
  const refuse = (message: string, remedy = 'Run "helium --help" to see the commands.') =>
    new CommandFailure(message, { exit: 'usage', remedy });

  if (words.length === 0) {
    if (argv.length === 0 || argv[0] === '--version' || argv.includes('--help')) return;
    throw refuse('The command comes first, and then its flags.');
  }
  const inTopic = commands.filter((command) => command.startsWith(`${typed} `));
  if (inTopic.length > 0) {
    if (firstFlag === -1 || argv.includes('--help')) return;
    throw refuse(`"helium ${typed}" is a group of commands.`, `Choose one: ${inTopic.join(', ')}.`);
  }
  throw refuse(`There is no command "${typed}".`, suggestion(words, commands));
}

function suggestion([first = '', second = '']: string[], commands: string[]): string | undefined {
  const mean = (names: string[]) =>
    `Did you mean ${names.map((name) => `"helium ${name}"`).join(' or ')}?`;
  const closest = closestName(`${first} ${second}`.trim(), commands);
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
