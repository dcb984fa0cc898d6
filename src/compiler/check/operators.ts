import type { Ordering } from '../../model/index.ts';
import { type CheckedType, describeType, isNumber, types } from '../bind/types.ts';
import type { Span } from '../source.ts';
import type { ArithmeticOperator, Binary, Expression } from '../syntax/tree.ts';
import type { Value } from './typed-tree.ts';
import { type Checker, nullChecked } from './checker.ts';
import { asWanted, checkAs, commonType, convert, widerNumber } from './conversions.ts';
import { unknown } from './values.ts';

export interface Operand {
  readonly value: Value;
  readonly span: Span;
}

export function checkBinary(checker: Checker, syntax: Binary): Value {
  const { operator } = syntax;
  if (operator === '&&' || operator === '||') {
    const left = checkAs(checker, syntax.left, types.bool);
    const right = checkAs(checker, syntax.right, types.bool);
    return { kind: 'logical', operator, left, right, type: types.bool };
  }
  const left = { value: checker.check(syntax.left), span: syntax.left };
  const right = { value: checker.check(syntax.right), span: syntax.right };
  switch (operator) {
    case '+':
    case '-':
    case '*':
    case '/':
    case '%':
      return operator === '+' && [left, right].some(({ value }) => value.type.kind === 'string')
        ? concatenation(checker, left, right)
        : arithmetic(checker, operator, left, right);
    default:
      return comparison(
        checker,
        operator,
        { ...left, value: asWanted(left.value, right.value.type) },
        { ...right, value: asWanted(right.value, left.value.type) },
      );
  }
}

function concatenation(checker: Checker, ...operands: Operand[]): Value {
  const parts = operands.flatMap(({ value, span }) =>
    value.kind === 'concat' ? value.parts : convert(checker, value, types.string, span),
  );
  return { kind: 'concat', parts, type: types.string };
}

export function arithmetic(
  checker: Checker,
  operator: ArithmeticOperator,
  left: Operand,
  right: Operand,
): Value {
  const [a, b] = [left.value.type, right.value.type];
  if (!isNumeric(a) || !isNumeric(b)) return reportInvalidOperands(checker, operator, left, right);
  const type = a.kind === 'jsonvalue' || b.kind === 'jsonvalue' ? types.decimal : widerNumber(a, b);
  return {
    kind: 'arithmetic',
    operator,
    left: number(checker, left, type),
    right: number(checker, right, type),
    type,
  };
}

export function checkNegation(checker: Checker, syntax: Expression): Value {
  const operand = { value: checker.check(syntax), span: syntax };
  if (!isNumeric(operand.value.type)) return reportInvalidOperands(checker, '-', operand);
  const type = isNumber(operand.value.type) ? operand.value.type : types.decimal;
  return { kind: 'negate', operand: number(checker, operand, type), type };
}

function number(checker: Checker, { value, span }: Operand, type: CheckedType): Value {
  return nullChecked(
    checker,
    convert(checker, value, type, span),
    span,
    'it cannot be used in arithmetic',
  );
}

function comparison(
  checker: Checker,
  operator: '==' | '!=' | Ordering,
  left: Operand,
  right: Operand,
): Value {
  const orders = operator !== '==' && operator !== '!=';
  const common = commonType(left.value.type, right.value.type, checker.symbols);
  const type = orders && common?.kind === 'jsonvalue' ? types.decimal : common;
  if (!type || (orders && !isOrdered(type)))
    return reportInvalidOperands(checker, operator, left, right);
  const side = ({ value, span }: Operand, other: Operand) =>
    isPresenceTest(value, other.value)
      ? { ...value, type: types.bool }
      : convert(checker, value, type, span);
  return {
    kind: 'compare',
    operator,
    left: side(left, right),
    right: side(right, left),
    type: types.bool,
  };
}

/**
 * Whether a blob attribute is only compared with null. That must not count as a read of the blob,
 * or its bytes would be loaded before its row is changed.
 */
function isPresenceTest(value: Value, other: Value): boolean {
  return value.kind === 'attribute' && value.type.kind === 'blob' && other.type.kind === 'null';
}

function isNumeric(type: CheckedType): boolean {
  return isNumber(type) || type.kind === 'jsonvalue';
}

export function isOrdered(type: CheckedType): boolean {
  return isNumber(type) || ['string', 'date', 'datetime', 'null', 'unknown'].includes(type.kind);
}

function reportInvalidOperands(
  checker: Checker,
  operator: string,
  first: Operand,
  second?: Operand,
): Value {
  const operands = second ? [first, second] : [first];
  const unexplained = operands.find(({ value }) => value.type.kind === 'unknown');
  if (unexplained) return unexplained.value;
  const span = { start: first.span.start, end: (second ?? first).span.end };
  const names = operands.map(({ value }) => describeType(value.type));
  checker.report(span, 'invalid-operands', operator, names);
  return unknown;
}
