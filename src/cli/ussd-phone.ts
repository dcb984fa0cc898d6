/** A phone in the terminal, for `helium ussd`. */
import { createInterface } from 'node:readline';
import { longestScreen, type Screen } from '../services/ussd/index.ts';
import { standardInput } from './standard-input.ts';
import { coloursFor, isInteractive, oneLine, printable } from './terminal.ts';

export function printScreen({ text }: Screen): void {
  const edge = coloursFor(process.stdout).dim('│');
  process.stdout.write(`${printable(text).replace(/^/gm, `${edge} `)}\n`);
  if (text.length > longestScreen) {
    const warning = `This screen has ${text.length} characters, and a phone shows ${longestScreen}.`;
    process.stderr.write(`${warning}\n`);
  }
}

/** Gives each answer. A terminal shows what is typed by itself; with `echo`, piped answers show too. */
export async function* openKeypad({ echo }: { echo: boolean }): AsyncGenerator<string> {
  const interactive = isInteractive();
  const lines = createInterface(
    interactive
      ? { input: process.stdin, output: process.stderr }
      : { input: standardInput(), crlfDelay: Infinity },
  );
  lines.on('SIGINT', () => lines.close());
  try {
    if (interactive) lines.prompt();
    for await (const line of lines) {
      if (echo && !process.stdin.isTTY) process.stdout.write(`> ${oneLine(line)}\n`);
      yield line;
      if (interactive) lines.prompt();
    }
  } finally {
    lines.close();
    process.stdin.destroy();
  }
}
