/** Finds the placeholders in a message, and what was meant as one but is not. */
import type { Message, Placeholder } from '../../model/index.ts';

/** Its groups are the unit, the variable, and the path with a dot before each name. */
export const placeholderPattern = /\{(?:([A-Za-z_]\w*):)?([A-Za-z_]\w*)((?:\.[A-Za-z_]\w*)*)\}/g;

export function parseMessage(value: string): Message {
  const parts: (string | Placeholder)[] = [];
  let position = 0;
  for (const match of value.matchAll(placeholderPattern)) {
    const { 0: text, 1: unit, 2: variable = '', 3: dotted = '', index } = match;
    const path = dotted.split('.').slice(1);
    parts.push(value.slice(position, index), { unit, variable, path, text });
    position = index + text.length;
  }
  return [...parts, value.slice(position)].filter((part) => part !== '');
}

const embeddedCode = /<(style|script)\b[^]*?(?:<\/\1>|$)/gi;

/** Text in braces that resembles a placeholder. CSS, JSON, patterns and prose do not. */
export function malformedPlaceholders(value: string): string[] {
  if (!value.includes('{')) return [];
  const rest = value.replace(embeddedCode, ' ').replace(placeholderPattern, '\0');
  const closed = [...rest.matchAll(/\{([^{}]*)\}/g)].filter(({ 1: inner = '', index }) =>
    // `{0}` is how Java numbers its placeholders, but after a pattern's item it counts repeats.
    /^\d$/.test(inner) ? /^[\s("']?$/.test(rest.charAt(index - 1)) : resemblesName(inner.trim()),
  );
  const lacksEnd = rest.split('{').length > rest.split('}').length;
  const unclosed = lacksEnd ? [...rest.matchAll(/\{(\w+(?:[:.]\w+)*)(?![^{}]*\})/g)] : [];
  const found = [...closed, ...unclosed.filter(([, inner = '']) => resemblesName(inner))];
  return [...new Set(found.map(([written]) => written))];
}

function resemblesName(text: string): boolean {
  // A CSS property starts with a small letter, and a JSON member's value is seldom a bare word.
  if (text.includes(':') && !/^(?:[A-Z]\w*\s*)?:+\s*(?:[A-Za-z_]|$)/.test(text)) return false;
  const words = text.replace(/\s*([.:])\s*/g, '$1').split(/\s+/);
  return words.length <= 2 && /^[.:]*[A-Za-z_][\w\u00c0-\u024f.:()[\]>\s-]*$/.test(text);
}
