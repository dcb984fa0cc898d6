import { Chalk, type ChalkInstance } from 'chalk';

export { counted } from '../model/index.ts';

/** Colours for a stream. They do nothing without a terminal, or with NO_COLOR. */
export function coloursFor(stream: NodeJS.WriteStream): ChalkInstance {
  return new Chalk({ level: stream.isTTY && stream.hasColors() ? 1 : 0 });
}

/** Whether someone is there to answer a question, or to watch a spinner. Both use standard error. */
export function isInteractive(): boolean {
  return process.stdin.isTTY && process.stderr.isTTY && process.env.TERM !== 'dumb';
}

/**
 * Users' text with every character that would command the terminal, or reorder what it shows,
 * replaced by a visible one. Tabs and line feeds stay.
 */
export function printable(text: string): string {
  return text.replace(/(?![\t\n])[\p{Control}\p{Bidi_Control}\u2028\u2029]/gu, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(0x2400 + code) : '\ufffd';
  });
}

/** As `printable`, for a place that has room for only one line. */
export function oneLine(text: string): string {
  return printable(text).replaceAll('\n', '↵').replaceAll('\t', ' ');
}
