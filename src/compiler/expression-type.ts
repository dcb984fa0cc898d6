import type { Analysis } from './analysis.ts';
import { prelude } from './bind/index.ts';
import type { FunctionSymbol, LocalSymbol, UnitSymbol } from './bind/symbols.ts';
import { type CheckedType, types } from './bind/types.ts';
import { createChecker } from './check/index.ts';
import { Cursor } from './syntax/cursor.ts';
import { parseExpression } from './syntax/expressions.ts';

/** The names that can be used without a unit at some place. */
export interface LexicalScope {
  readonly home: UnitSymbol | undefined;
  readonly locals: readonly LocalSymbol[];
}

/**
 * The type of an expression, checked by itself. An editor needs this for what stands before a dot,
 * in a statement that is still too broken to have been checked.
 */
export function typeOfText(
  { symbols, messageCatalogue }: Analysis,
  text: string,
  { home, locals }: LexicalScope,
): CheckedType {
  const ignore = () => undefined;
  const span = { start: 0, end: 0 };
  const owner: FunctionSymbol = {
    kind: 'function',
    name: '',
    location: { source: prelude, span },
    index: -1,
    key: '',
    unit: '',
    home,
    file: { source: { path: '', text }, builtIn: true, report: ignore, mention: ignore },
    annotations: [],
    parameters: locals.map(({ name, type }) => ({ name: { ...span, text: name }, type })),
    returns: types.void,
    body: { kind: 'block', statements: [], ...span },
    hasSyntaxErrors: true,
  };
  const expression = parseExpression(new Cursor(text, ignore));
  return createChecker(owner, { symbols, messageCatalogue, designs: [], portable: false }).check(
    expression,
  ).type;
}
