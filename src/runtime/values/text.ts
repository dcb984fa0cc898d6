/** Orders by code point, as PostgreSQL's `COLLATE "C"` does. Gives -1, 0 or 1. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const x = a.charCodeAt(i);
    const y = b.charCodeAt(i);
    if (x !== y) return rank(x) < rank(y) ? -1 : 1;
  }
  return a.length < b.length ? -1 : 1;
}

/** A surrogate is part of a code point above U+FFFF, so it outranks every other code unit. */
function rank(unit: number): number {
  return unit >= 0xd800 && unit <= 0xdfff ? unit + 0x10000 : unit;
}

/** The length as PostgreSQL's `char_length` counts it. */
export function codePointLength(text: string): number {
  let length = 0;
  for (let i = 0; i < text.length; i += (text.codePointAt(i) ?? 0) > 0xffff ? 2 : 1) length++;
  return length;
}

const uuidShape = /^[\da-f]{8}-[\da-f]{4}-[\da-f]{4}-[\da-f]{4}-[\da-f]{12}$/i;

export function parseUuid(text: string): string | null {
  return uuidShape.test(text) ? text.toLowerCase() : null;
}

/** The start of a text, short enough for an error message. */
export function excerpt(text: string): string {
  return text.length > 60 ? `${text.slice(0, 60).replace(/[\ud800-\udbff]$/, '')}…` : text;
}

/** A user's text as an error message shows it. */
export function quoted(text: string): string {
  return JSON.stringify(excerpt(text));
}

/**
 * Lower case as PostgreSQL's `lower` and `ILIKE` have it, one character at a time. JavaScript's own
 * writes a final sigma at the end of a word, and two characters for a dotted capital I.
 */
export function simpleLowerCase(text: string): string {
  return text.replace(/[İΣ]/g, (capital) => (capital === 'İ' ? 'i' : 'σ')).toLowerCase();
}
