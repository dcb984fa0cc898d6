/** Java's operators, with its rules for their types. */
import { type ArithmeticOperator, calculate } from '../arithmetic.ts';
import { boundedText } from '../errors.ts';
import { compareNumbers, doubleValue, intValue, isFloating, longValue } from '../numbers.ts';
import { areEqual, castValue, toText } from '../objects.ts';
import {
  boxedType,
  boxes,
  commonClass,
  isPrimitive,
  isSubtype,
  type JavaType,
  unboxedType,
} from '../types.ts';
import type { JavaNumber } from '../values.ts';
import {
  asNumber,
  type Evaluate,
  isAssignable,
  promotedType,
  toPrimitive,
  type Typed,
  wrong,
} from './typed.ts';

export const arithmeticOperators: readonly ArithmeticOperator[] = ['+', '-', '*', '/', '%'];

/** Each takes the sign of a comparison, which is NaN if the two have no order. */
export const comparisons: Partial<Record<string, (order: number) => boolean>> = {
  '<': (order) => order < 0,
  '>': (order) => order > 0,
  '<=': (order) => order <= 0,
  '>=': (order) => order >= 0,
  '==': (order) => order === 0,
  '!=': (order) => order !== 0,
};

const onBits: Partial<Record<string, (a: bigint, b: bigint, bits: number) => bigint>> = {
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b, bits) => a << (b & BigInt(bits - 1)),
  '>>': (a, b, bits) => a >> (b & BigInt(bits - 1)),
  '>>>': (a, b, bits) => BigInt.asUintN(bits, a) >> (b & BigInt(bits - 1)),
};

const onBooleans: Partial<Record<string, (a: boolean, b: () => boolean) => boolean>> = {
  '&&': (a, b) => a && b(),
  '||': (a, b) => a || b(),
  '&': (a, b) => b() && a,
  '|': (a, b) => b() || a,
  '^': (a, b) => a !== b(),
  '!=': (a, b) => a !== b(),
  '==': (a, b) => a === b(),
};

export function condition(operand: Typed, offset: number): Evaluate<boolean> {
  if (unboxedType(operand.type) !== 'boolean') {
    throw wrong(`a condition must be a boolean, not ${operand.type}`, offset);
  }
  const { evaluate } = toPrimitive(operand, 'boolean');
  return (environment) => evaluate(environment) === true;
}

export function unary(operator: string, operand: Typed, offset: number): Typed {
  if (operator === '!') {
    const test = condition(operand, offset);
    return { type: 'boolean', evaluate: (environment) => !test(environment) };
  }
  const type = promotedType(operand.type);
  if (!type || (operator === '~' && type !== 'int' && type !== 'long')) {
    throw wrong(`${operator} cannot be applied to ${operand.type}`, offset);
  }
  if (operator === '+') return toPrimitive(operand, type);
  const minusOne: Typed = { type: 'int', evaluate: () => -1 };
  return binary(operator === '-' ? '*' : '^', operand, minusOne, offset);
}

/** Whether Java would ask if the two are the same object, which values here cannot tell. */
export function comparesIdentity(operator: string, { type: a }: Typed, { type: b }: Typed) {
  return (operator === '==' || operator === '!=') && !isPrimitive(a) && !isPrimitive(b);
}

export function binary(operator: string, left: Typed, right: Typed, offset: number): Typed {
  if (operator === '+' && (left.type === 'String' || right.type === 'String')) {
    return concatenation(left, right);
  }
  const typed = comparesIdentity(operator, left, right)
    ? equality(operator, left, right)
    : (logical(operator, left, right, offset) ??
      numeric(operator, left, right) ??
      bitwise(operator, left, right) ??
      equality(operator, left, right));
  if (typed) return typed;
  const hint = [left.type, right.type].includes('BigDecimal')
    ? '. A BigDecimal has methods such as add and compareTo'
    : '';
  throw wrong(`${operator} cannot be applied to ${left.type} and ${right.type}${hint}`, offset);
}

export function concatenation({ evaluate: a }: Typed, { evaluate: b }: Typed): Typed {
  return {
    type: 'String',
    evaluate: (environment) =>
      boundedText(toText(a(environment), environment) + toText(b(environment), environment)),
  };
}

function equality(operator: string, left: Typed, right: Typed): Typed | undefined {
  if (operator !== '==' && operator !== '!=') return undefined;
  if (!mayBeSame(boxedType(left.type), boxedType(right.type))) return undefined;
  return {
    type: 'boolean',
    evaluate: (environment) =>
      areEqual(left.evaluate(environment), right.evaluate(environment)) === (operator === '=='),
  };
}

function logical(operator: string, left: Typed, right: Typed, offset: number): Typed | undefined {
  const apply = onBooleans[operator];
  if (!apply || [left, right].some(({ type }) => unboxedType(type) !== 'boolean')) return undefined;
  const [a, b] = [condition(left, offset), condition(right, offset)];
  return {
    type: 'boolean',
    evaluate: (environment) => apply(a(environment), () => b(environment)),
  };
}

function numeric(operator: string, left: Typed, right: Typed): Typed | undefined {
  const type = promotedType(left.type, right.type);
  if (!type) return undefined;
  const [a, b] = [asNumber(toPrimitive(left, type)), asNumber(toPrimitive(right, type))];
  const arithmetic = arithmeticOperators.find((each) => each === operator);
  if (arithmetic) {
    return {
      type,
      evaluate: (environment) => calculate(arithmetic, a(environment), b(environment), boxes[type]),
    };
  }
  const holds = comparisons[operator];
  if (!holds) return undefined;
  return {
    type: 'boolean',
    evaluate: (environment) => holds(order(a(environment), b(environment))),
  };
}

function order(a: JavaNumber, b: JavaNumber): number {
  if (!isFloating(a)) return compareNumbers(a, b);
  return a.value === doubleValue(b) ? 0 : a.value - doubleValue(b);
}

function bitwise(operator: string, left: Typed, right: Typed): Typed | undefined {
  const apply = onBits[operator];
  const both = promotedType(left.type, right.type);
  if (!apply || (both !== 'int' && both !== 'long')) return undefined;
  const isShift = operator.length > 1;
  const type = (isShift ? promotedType(left.type) : both) === 'int' ? 'int' : 'long';
  const bits = type === 'int' ? 32 : 64;
  const [a, b] = [asNumber(left), asNumber(right)];
  return {
    type,
    evaluate(environment) {
      const result = apply(longValue(a(environment)), longValue(b(environment)), bits);
      return type === 'int' ? intValue(result) : BigInt.asIntN(bits, result);
    },
  };
}

/** The type of `test ? yes : no`. A primitive type means that a null in either branch throws. */
export function conditionalType(
  yes: Typed,
  no: Typed,
  constantOf: (of: Typed) => unknown,
): JavaType {
  if (yes.type === no.type) return yes.type;
  const [a, b] = [unboxedType(yes.type), unboxedType(no.type)];
  if (a && a === b) return a;
  const promoted = promotedType(yes.type, no.type);
  if (!a || !b || !promoted) return commonClass(yes.type, no.type);
  if ([a, b].every((type) => type === 'byte' || type === 'short')) return 'short';
  const ranges = { byte: [-128, 127], short: [-32_768, 32_767], char: [0, 65_535] } as const;
  for (const [type, other] of [[a, no] as const, [b, yes] as const]) {
    if (other.type !== 'int' || (type !== 'byte' && type !== 'short' && type !== 'char')) continue;
    const value = constantOf(other);
    const [least, greatest] = ranges[type];
    if (typeof value === 'number' && value >= least && value <= greatest) return type;
  }
  return promoted;
}

export function cast(type: JavaType, operand: Typed, offset: number): Typed {
  const from = operand.type;
  if (isPrimitive(type)) {
    const areNumbers = isPrimitive(from) && promotedType(from, type) !== undefined;
    if (areNumbers || isAssignable(from, type, true)) return toPrimitive(operand, type);
    if (isSubtype(boxes[type], from)) return toPrimitive(cast(boxes[type], operand, offset), type);
  } else if (type !== 'null') {
    if (isPrimitive(from) ? isAssignable(from, type, true) : mayBeSame(from, type)) {
      const { label, evaluate } = operand;
      return { type, label, evaluate: (environment) => castValue(evaluate(environment), type) };
    }
  }
  throw wrong(`cannot cast ${from} to ${type}`, offset);
}

/** Whether one object could be of both types. */
export function mayBeSame(a: JavaType, b: JavaType): boolean {
  const isOpen = (type: JavaType) => ['Comparable', 'CharSequence', 'Number'].includes(type);
  return isSubtype(a, b) || isSubtype(b, a) || (isOpen(a) && isOpen(b));
}
