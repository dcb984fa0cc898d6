/** The third phase: resolves the names in function bodies, checks types and spells out conversions. */
import { memberName } from '../../model/index.ts';
import type { FunctionSymbol } from '../bind/symbols.ts';
import type { CheckedFunction } from './typed-tree.ts';
import type { AppScope, Checker } from './checker.ts';
import { checkExpression } from './expressions.ts';
import { KnownStrings } from './known-strings.ts';
import { Locals } from './locals.ts';
import { Linter } from './linter.ts';
import { canComplete, checkBody } from './statements.ts';

export { checkEntryPoints } from './entry-points.ts';
export { checkMessages } from './messages.ts';

export function createChecker(symbol: FunctionSymbol, app: AppScope): Checker {
  const { report } = symbol.file;
  const checker: Checker = {
    function: symbol,
    report,
    locals: new Locals(symbol, app.symbols),
    summary: {
      needs: [],
      callees: new Set(),
      units: new Set(),
      queried: new Set(),
      links: new Map(),
      loops: false,
    },
    linter: new Linter(report),
    knownStrings: new KnownStrings(),
    check: (expression) => checkExpression(checker, expression),
    ...app,
  };
  return checker;
}

export function checkFunction(symbol: FunctionSymbol, app: AppScope): CheckedFunction {
  const checker = createChecker(symbol, app);
  const body = checkBody(checker, symbol.body);
  if (symbol.returns.kind !== 'void' && !symbol.hasSyntaxErrors && canComplete(body)) {
    checker.report(symbol.location.span, 'missing-return', memberName(symbol));
  }
  return { symbol, locals: checker.locals.all, body, summary: checker.summary };
}
