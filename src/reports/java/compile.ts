import { type Caution, Checker, type Scope } from './check/checker.ts';
import type { Evaluate } from './check/typed.ts';
import { ExpressionProblem } from './errors.ts';
import { parse } from './syntax/parser.ts';
import type { Reference } from './syntax/tree.ts';
import { boxedType, type ClassName } from './types.ts';

export interface Expression {
  /** A primitive is boxed, and a bare `null` is an Object. */
  readonly type: ClassName;
  readonly references: readonly Reference[];
  /** Each deserves a warning. */
  readonly cautions: readonly Caution[];
  /** It throws a `JavaException` where Java would throw. */
  readonly evaluate: Evaluate;
}

/** A problem is returned, not thrown. An expression with no text gives null. */
export function compileExpression(source: string, scope: Scope): Expression | ExpressionProblem {
  const checker = new Checker(scope);
  try {
    const typed = checker.check(parse(source.trim() ? source : 'null', scope.language ?? 'java'));
    const type = boxedType(typed.type);
    const { references, cautions } = checker;
    return {
      type: type === 'null' ? 'Object' : type,
      references,
      cautions,
      evaluate: typed.evaluate,
    };
  } catch (error) {
    if (error instanceof ExpressionProblem) return error;
    throw error;
  }
}
