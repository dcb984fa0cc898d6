import { quoted as asLiteral } from '../runtime/index.ts';

/** A cell as a message shows it: with its backslashes single, and its invisible characters named. */
export function quoted(text: string): string {
  return asLiteral(text)
    .replaceAll('\\\\', '\\')
    .replace(/(?![\u200c\u200d](?![ -~]))\p{Cf}/gu, (character) => {
      const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
      return `<U+${code.padStart(4, '0')}>`;
    });
}
