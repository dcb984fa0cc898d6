/** Reads what providers send, without assuming its shape. */

/** Undefined if the text is not JSON. */
export function parseLoosely(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** What lies at this path in a provider's JSON, which may have any shape at all. */
export function memberOf(value: unknown, ...path: readonly string[]): unknown {
  return path.reduce<unknown>(
    (holder, key) =>
      typeof holder === 'object' && holder !== null ? Reflect.get(holder, key) : undefined,
    value,
  );
}

/** Providers write the same field sometimes as a string and sometimes as a number. */
export function textAt(value: unknown, ...path: string[]): string | undefined {
  const member = memberOf(value, ...path);
  if (typeof member === 'number') return String(member);
  return typeof member === 'string' && member !== '' ? member : undefined;
}
