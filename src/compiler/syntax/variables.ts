import type { Cursor } from './cursor.ts';
import { atGenericType } from './recovery.ts';
import type { TypeSyntax, VariableSyntax } from './tree.ts';

export function parseType(cursor: Cursor): TypeSyntax {
  if (cursor.at('name') && atGenericType(cursor)) return parseGenericType(cursor);
  const name = cursor.name('a type');
  const collection = cursor.accept('[') && cursor.expect(']');
  return { name, collection, start: name.start, end: cursor.end };
}

function parseGenericType(cursor: Cursor): TypeSyntax {
  const { start } = cursor.advance();
  cursor.advance();
  const name = cursor.advance();
  const { end } = cursor.advance();
  cursor.notHelium({ start, end }, 'generic types', `write "${name.text}[]"`);
  return { name, collection: true, start, end };
}

export function parseVariable(cursor: Cursor): VariableSyntax {
  const type = parseType(cursor);
  const name = cursor.name();
  if (cursor.at('[') && cursor.peek(1).kind === ']') {
    const brackets = { start: cursor.advance().start, end: cursor.advance().end };
    cursor.notHelium(brackets, '"[]" after a name', `write "${type.name.text}[] ${name.text}"`);
    return { type: { ...type, collection: true }, name, start: type.start, end: cursor.end };
  }
  return { type, name, start: type.start, end: cursor.end };
}

export function parseLoopVariable(cursor: Cursor): VariableSyntax {
  if (!cursor.at('name') || cursor.peek(1).kind !== ':') return parseVariable(cursor);
  const name = cursor.advance();
  const { start, end } = name;
  cursor.notHelium(
    name,
    'variables without a type',
    `write the type of the elements before "${name.text}"`,
  );
  const nowhere = { start, end: start };
  const type = { name: { text: '', ...nowhere }, collection: false, ...nowhere };
  return { type, name, start, end };
}
