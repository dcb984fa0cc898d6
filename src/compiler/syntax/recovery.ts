import type { Cursor } from './cursor.ts';

/** How many tokens a type at the cursor takes, if a name follows it; otherwise 0. */
export function typeAndNameAhead(cursor: Cursor): number {
  if (!cursor.at('name')) return 0;
  const isCollection = cursor.peek(1).kind === '[' && cursor.peek(2).kind === ']';
  const length = isCollection ? 3 : atGenericType(cursor) ? 4 : 1;
  return cursor.peek(length).kind === 'name' ? length : 0;
}

/** Java's `List<T>`. */
export function atGenericType(cursor: Cursor): boolean {
  return (
    cursor.peek(1).kind === '<' && cursor.peek(2).kind === 'name' && cursor.peek(3).kind === '>'
  );
}

/** Whether the cursor is at something that only the top level of a file can hold. */
export function atTopLevel(cursor: Cursor): boolean {
  if (!cursor.token.startsLine) return false;
  const length = typeAndNameAhead(cursor);
  if (length === 0 || cursor.peek(length).startsLine) return false;
  const after = cursor.peek(length + 1).kind;
  return (after === '(' && !cursor.atWord('new')) || after === '{' || cursor.atWord('persistent');
}

/** Ends a statement or a member. After an error, skips what is left of it. */
export function endStatement(cursor: Cursor): void {
  if (!cursor.expect(';')) skipStatement(cursor);
  cursor.recovering = false;
}

/** Moves past the next `;`, or up to the next line or closing brace, whichever comes first. */
function skipStatement(cursor: Cursor): void {
  while (!cursor.token.startsLine && !cursor.at('}') && !cursor.at('end')) {
    if (cursor.at('{')) skipBraces(cursor);
    else if (cursor.advance().kind === ';') break;
  }
  cursor.recovering = false;
}

export function skipBraces(cursor: Cursor): void {
  let depth = 0;
  do {
    const { kind } = cursor.advance();
    if (kind === '{') depth++;
    else if (kind === '}') depth--;
  } while (depth > 0 && !cursor.at('end'));
}

/** Closes the parentheses before a body. After an error, moves on to where the body begins. */
export function endHeader(cursor: Cursor): void {
  if (cursor.expect(')') && !cursor.recovering) return;
  while (!cursor.token.startsLine && !cursor.at('{') && !cursor.at('end')) cursor.advance();
  cursor.recovering = false;
}

/**
 * Parses the items between braces. It always makes progress, and stops at what looks like the next
 * declaration, so that a missing brace does not swallow the rest of the file.
 */
export function betweenBraces(cursor: Cursor, item: () => void, atNext = atTopLevel): void {
  cursor.expect('{');
  cursor.recovering = false;
  while (!cursor.at('}') && !cursor.at('end') && !atNext(cursor)) {
    const before = cursor.token;
    item();
    if (cursor.token === before) {
      cursor.advance();
      skipStatement(cursor);
    }
  }
  cursor.expect('}');
}
