import type { Span } from '../source.ts';

export interface Property {
  readonly key: string;
  readonly value: string;
  /** Of the key. */
  readonly span: Span;
  /** Where the value ends. */
  readonly end: number;
}

const escapes = new Map(Object.entries({ t: '\t', n: '\n', f: '\f', r: '\r' }));

const isBlank = (character: string) =>
  character === ' ' || character === '\t' || character === '\f';
const isLineEnd = (character: string) => character === '\n' || character === '\r';
const isSeparator = (character: string) => character === '=' || character === ':';

/** Reads the syntax of Java's properties files, in which every text is valid. */
export function parseProperties(text: string): Property[] {
  let position = text.startsWith('\uFEFF') ? 1 : 0;
  const current = () => text.charAt(position);

  function skipWhile(test: (character: string) => boolean): void {
    while (position < text.length && test(current())) position++;
  }

  function readEscape(): string {
    const character = text.charAt(position++);
    if (isLineEnd(character)) {
      if (character === '\r' && current() === '\n') position++;
      skipWhile(isBlank);
      return '';
    }
    const hex = text.slice(position, position + 4);
    if (character === 'u' && /^[\da-f]{4}$/i.test(hex)) {
      position += 4;
      return String.fromCharCode(parseInt(hex, 16));
    }
    return escapes.get(character) ?? character;
  }

  function readUntil(stop: (character: string) => boolean): string {
    let result = '';
    for (;;) {
      const start = position;
      skipWhile((character) => character !== '\\' && !isLineEnd(character) && !stop(character));
      result += text.slice(start, position);
      if (current() !== '\\') return result;
      position++;
      result += readEscape();
    }
  }

  const properties: Property[] = [];
  for (;;) {
    skipWhile((character) => isBlank(character) || isLineEnd(character));
    if (position >= text.length) return properties;
    if (current() === '#' || current() === '!') {
      skipWhile((character) => !isLineEnd(character));
      continue;
    }
    const start = position;
    const key = readUntil((character) => isBlank(character) || isSeparator(character));
    const span = { start, end: Math.min(position, text.length) };
    skipWhile(isBlank);
    if (isSeparator(current())) position++;
    skipWhile(isBlank);
    const value = readUntil(() => false);
    properties.push({ key, value, span, end: Math.min(position, text.length) });
  }
}
