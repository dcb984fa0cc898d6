import type { Operation } from '../../model/index.ts';
import type { FunctionSymbol, Symbols, UnitSymbol } from '../bind/symbols.ts';
import type { CheckedType } from '../bind/types.ts';
import type { Report } from '../diagnostics/index.ts';
import type { Span } from '../source.ts';
import type { Expression } from '../syntax/tree.ts';
import type { MessageCatalogue } from '../translations/index.ts';
import type { FunctionSummary, RequiredEffect, Value } from './typed-tree.ts';
import type { KnownStrings } from './known-strings.ts';
import type { Locals } from './locals.ts';
import type { Linter } from './linter.ts';
import { isNeverNull } from './values.ts';

export interface AppScope {
  readonly symbols: Symbols;
  readonly messageCatalogue: MessageCatalogue;
  /** The paths of the `.jrxml` files. */
  readonly designs: readonly string[];
  /** Whether to report what works here but not in Helium. */
  readonly portable: boolean;
}

/** All that is known while one function is checked. */
export interface Checker extends AppScope {
  readonly function: FunctionSymbol;
  readonly report: Report;
  readonly locals: Locals;
  readonly summary: FunctionSummary;
  readonly linter: Linter;
  readonly knownStrings: KnownStrings;
  readonly check: (expression: Expression) => Value;
}

export function requireEffect(checker: Checker, need: RequiredEffect): RequiredEffect {
  if (need.effect !== 'pure') checker.summary.needs.push(need);
  return need;
}

export function unitNamed(checker: Checker, name: string): UnitSymbol | undefined {
  checker.summary.units.add(name);
  return checker.symbols.units.get(name);
}

export function call(checker: Checker, callee: FunctionSymbol, given: readonly Value[]): Value {
  checker.summary.callees.add(callee.key);
  return { kind: 'call', callee: callee.key, arguments: given, type: callee.returns };
}

export function operation(
  name: Operation,
  given: readonly Value[],
  type: CheckedType,
  need?: RequiredEffect,
): Value {
  return { kind: 'operation', name, arguments: given, type, need };
}

/** Makes the program throw if the value is null, quoting its source: `x is null, so …`. */
export function nullChecked(
  checker: Checker,
  operand: Value,
  span: Span,
  consequence: string,
): Value {
  if (isNeverNull(operand)) return operand;
  const { text } = checker.function.file.source;
  const source = text.slice(span.start, Math.min(span.end, span.start + 60)).replace(/\s+/g, ' ');
  const nullMessage = `${source}${span.end - span.start > 60 ? '…' : ''} is null, so ${consequence}`;
  return { kind: 'present', operand, nullMessage, type: operand.type };
}
