/** What a developer sees while the app is served. */
import type { Reload } from '../host/index.ts';
import { type Logger, loggerTo } from '../server/logger.ts';
import { printDiagnostics } from './diagnostics.ts';
import { formatError } from './errors.ts';
import { summariseMigration } from './migration-output.ts';
import { coloursFor, printable } from './terminal.ts';

export function terminalLogger(): Logger {
  const colours = coloursFor(process.stderr);
  const labels = { info: '', warn: colours.yellow('warning '), error: colours.bold.red('error ') };
  return loggerTo((level, message) => {
    const time = colours.dim(new Date().toTimeString().slice(0, 8));
    process.stderr.write(`${time} ${labels[level]}${printable(message)}\n`);
  });
}

export function printReload(reload: Reload, milliseconds: number, logger: Logger): void {
  printDiagnostics(reload.diagnostics ?? []);
  if (reload.ok) {
    if (reload.migration) process.stderr.write(`${summariseMigration(reload.migration)}\n`);
    logger.info(`Reloaded in ${Math.round(milliseconds)} ms.`);
    return;
  }
  process.stderr.write(`${formatError(reload.failure)}\n`);
  const next = reload.compiled ? ' Edit again, or get "helium migrate" to succeed.' : '';
  logger.warn(`Not reloaded: the last version that worked is still being served.${next}`);
}
