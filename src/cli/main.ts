/** What all commands share: errors, exit codes, JSON, prompts and printing. This is the entry point. */
import { Config, Errors, run } from '@oclif/core';
import { reportError } from './errors.ts';
import { wordsBeforeDashes, wantsJson } from './json-output.ts';
import { handleSignals } from './signals.ts';
import { invocationOf, wrongUsage } from './usage.ts';

export async function main(words: string[]): Promise<void> {
  const argv = expandAliases(words);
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
  // A reader that closes the pipe early, such as `head`, must not interrupt the work. oclif does
  // the same for standard output.
  process.stderr.on('error', () => undefined);

  // Without SHELL, oclif looks the user up, which fails under `docker run --user`.
  process.env.SHELL ??= process.env.COMSPEC ?? 'sh';
  // Node has this from version 21. Without it pg loads all of fetch to learn where it is running.
  if (!('navigator' in globalThis)) {
    Object.assign(globalThis, { navigator: { userAgent: 'Node.js/20' } });
  }

  try {
    await dispatch(await Config.load({ root: import.meta.dirname, userPlugins: false }), argv);
  } catch (error) {
    abort(error);
  }
}

/** Expands the other common ways to ask for help or the version. */
function expandAliases(words: string[]): string[] {
  const [first = '', ...rest] = words;
  if (first === 'help') return [...rest, '--help'];
  if (['version', '-v', '-V'].includes(first)) return ['--version'];
  const { length } = wordsBeforeDashes(words);
  return words.map((word, position) => (word === '-h' && position < length ? '--help' : word));
}

/** oclif would take a stray word after a command for a part of the command's name. */
async function dispatch(config: Config, argv: string[]): Promise<unknown> {
  const invocation = invocationOf(config, argv);
  if (!invocation) return run(argv, config);
  const { command, rest } = invocation;
  if (wordsBeforeDashes(argv).includes('--help')) return run([command.id, '--help'], config);
  try {
    return await config.runCommand(command.id, rest, command);
  } catch (error) {
    throw error instanceof Errors.CLIError ? wrongUsage(error, command) : error;
  }
}
