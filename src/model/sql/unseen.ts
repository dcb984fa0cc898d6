import { splitStatements } from './statements.ts';

const unseen = /(?! )[\p{Zs}\p{Zl}\p{Zp}\p{Cf}]/u;

/**
 * Describes the first invisible character outside quotes and comments, such as the no-break space of
 * SQL that was copied from a web page. PostgreSQL takes it for a letter of a name.
 */
export function unseenCharacterIn(sql: string): { problem: string; remedy: string } | undefined {
  if (!unseen.test(sql)) return undefined;
  const word = splitStatements(sql)
    .flatMap(({ tokens }) => tokens)
    .find(({ kind, text }) => (kind === 'word' || kind === 'number') && unseen.test(text));
  if (!word) return undefined;
  const shown = word.text.replace(new RegExp(unseen, 'gu'), (each) => {
    const code = (each.codePointAt(0) ?? 0).toString(16).toUpperCase();
    return `<U+${code.padStart(4, '0')}>`;
  });
  return {
    problem: `PostgreSQL reads ${shown.slice(0, 80)} as one name, with the invisible character in it.`,
    remedy: 'Type a plain space in its place.',
  };
}
