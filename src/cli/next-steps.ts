/** The commands that a user is likely to want after one that has scaffolded something. */
import { coloursFor, printable } from './terminal.ts';

export type NextStep = readonly [command: string, reason?: string];

export function formatNextSteps(steps: readonly NextStep[]): string[] {
  const colours = coloursFor(process.stdout);
  const width = Math.max(0, ...steps.map(([command, reason]) => (reason ? command.length : 0))) + 2;
  const lines = steps.map(([command, reason]) =>
    reason
      ? colours.cyan(printable(command.padEnd(width))) + colours.dim(`# ${printable(reason)}`)
      : colours.cyan(printable(command)),
  );
  return ['', 'Next:', ...lines.map((line) => `  ${line}`)];
}

/** A text as one word of the user's shell. */
export function shellWord(text: string): string {
  if (/^[\w./:-]+$/.test(text)) return text;
  return process.platform === 'win32' ? `"${text}"` : `'${text.replaceAll("'", String.raw`'\''`)}'`;
}
