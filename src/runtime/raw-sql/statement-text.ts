/** Turns a program's statement back into text for PostgreSQL. */
import { columnType, type SqlStatement, type SqlToken, type Type } from '../../model/index.ts';

/** Takes the place of the tokens from `first` to `last`. */
export interface Replacement<T> {
  readonly first: SqlToken;
  readonly last: SqlToken;
  readonly by: T;
}

/** Of two replacements that start together the later counts, and one inside another is passed over. */
export function writeStatement<T>(
  { tokens }: SqlStatement,
  replacements: readonly Replacement<T>[],
  write: (by: T) => string,
): string {
  const byFirst = new Map(replacements.map((each) => [each.first, each]));
  let text = '';
  let replacing: Replacement<T> | undefined;
  for (const token of tokens) {
    if (!replacing) {
      replacing = byFirst.get(token);
      text += token.space + (replacing ? write(replacing.by) : token.text);
    }
    if (replacing?.last === token) replacing = undefined;
  }
  return text;
}

export function sqlType(type: Type): string {
  if (type.kind === 'collection') return `${sqlType(type.element)}[]`;
  return type.kind === 'object' ? 'uuid' : columnType(type);
}
