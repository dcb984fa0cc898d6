/**
 * Where Groovy's operators differ from Java's. They go by the classes of the values, so a division
 * of whole numbers is a BigDecimal, `==` compares values, and anything can be a condition.
 */
import { type ArithmeticOperator, calculate } from '../arithmetic.ts';
import type { Decimal } from '../decimal.ts';
import { JavaException } from '../errors.ts';
import { compareNumbers, convertNumber, decimalValue } from '../numbers.ts';
import { areEqual, compareValues, convertValue } from '../objects.ts';
import {
  boxedType,
  boxes,
  type ClassName,
  commonClass,
  isSubtype,
  type JavaType,
  unboxedType,
} from '../types.ts';
import { classOf, is, isDate, isNumber, type JavaNumber, type JavaValue } from '../values.ts';
import { arithmeticOperators, cast, comparisons, concatenation } from './operators.ts';
import { asNumber, type Evaluate, promotedType, type Typed, unsupported } from './typed.ts';

export function isTruthy(value: JavaValue): boolean {
  if (isNumber(value)) return compareNumbers(value, 0) !== 0;
  if (is(value, 'List') || is(value, 'String[]')) return value.value.length > 0;
  if (is(value, 'Map')) return value.value.size > 0;
  if (is(value, 'StringBuilder')) return value.value.text !== '';
  return Boolean(is(value, 'Character') ? value.value : value);
}

export function groovyUnary(operator: string, operand: Typed, offset: number): Typed {
  if (operator === '!') {
    return { type: 'boolean', evaluate: (environment) => !isTruthy(operand.evaluate(environment)) };
  }
  if (operator === '~' || !isNumberType(operand.type)) {
    throw unsupported(`${operator} on ${operand.type} in Groovy`, offset);
  }
  const number = asNumber(operand);
  return {
    type: operand.type,
    evaluate(environment) {
      const value = number(environment);
      return calculate('*', value, operator === '-' ? -1 : 1, classOf(value));
    },
  };
}

export function groovyBinary(operator: string, left: Typed, right: Typed, offset: number): Typed {
  const [a, b] = [left.evaluate, right.evaluate];
  if (operator === '&&' || operator === '||') {
    const decisive = operator === '||';
    return {
      type: 'boolean',
      evaluate: (environment) =>
        isTruthy(a(environment)) === decisive ? decisive : isTruthy(b(environment)),
    };
  }
  if (operator === '?:') {
    return groovyChoice(left, right, (environment) => {
      const value = a(environment);
      return isTruthy(value) ? value : b(environment);
    });
  }
  const holds = comparisons[operator];
  if (holds && ![left, right].some(({ type }) => boxedType(type) === 'Character')) {
    const order = operator === '==' || operator === '!=' ? difference : compareValues;
    return {
      type: 'boolean',
      evaluate: (environment) => holds(order(a(environment), b(environment))),
    };
  }
  const joinsText = left.type === 'String' || (isNumberType(left.type) && right.type === 'String');
  if (operator === '+' && joinsText) return concatenation(left, right);
  const arithmetic = arithmeticOperators.find((each) => each === operator);
  if (!arithmetic || !isNumberType(left.type) || !isNumberType(right.type)) {
    throw unsupported(`${operator} on ${left.type} and ${right.type} in Groovy`, offset);
  }
  const [x, y] = [asNumber(left), asNumber(right)];
  return {
    isDynamic: true,
    type: resultClass(arithmetic, boxedType(left.type), boxedType(right.type)),
    evaluate: (environment) => compute(arithmetic, x(environment), y(environment)),
  };
}

/** `?:` widens a number as Java does, but lets null through. */
export function groovyChoice(yes: Typed, no: Typed, evaluate: Evaluate): Typed {
  const isPlain = ({ type, isDynamic }: Typed) => !isDynamic && isNumberType(type);
  const promoted = isPlain(yes) && isPlain(no) ? promotedType(yes.type, no.type) : undefined;
  if (!promoted) return { type: commonClass(yes.type, no.type), evaluate };
  const type = boxes[promoted];
  return { type, evaluate: (environment) => convertValue(evaluate(environment), type) };
}

/** A cast converts between any two kinds of number. */
export function groovyCast(type: JavaType, operand: Typed, offset: number): Typed {
  const [from, to] = [boxedType(operand.type), boxedType(type)];
  if (isSubtype(from, to) && from !== 'null') return cast(type, operand, offset);
  if (to === 'String' || to === 'null' || (unboxedType(to) && !isNumberType(to))) {
    throw unsupported(`a cast of ${operand.type} to ${type} in Groovy`, offset);
  }
  if (!isNumberType(to)) return cast(type, operand, offset);
  const converted: Typed = {
    type: 'Object',
    evaluate(environment) {
      const value = operand.evaluate(environment);
      return isNumber(value) ? convertNumber(value, to) : value;
    },
  };
  return cast(type, converted, offset);
}

function isNumberType(type: JavaType): boolean {
  return type !== 'null' && isSubtype(boxedType(type), 'Number');
}

function difference(a: JavaValue, b: JavaValue): number {
  const haveOrder = (isNumber(a) && isNumber(b)) || (isDate(a) && isDate(b));
  return haveOrder ? compareValues(a, b) : Number(!areEqual(a, b));
}

function resultClass(operator: ArithmeticOperator, ...operands: JavaType[]): ClassName {
  if (operands.includes('Double') || operands.includes('Float')) return 'Double';
  if (operands.includes('Number')) return 'Number';
  if (operator === '/') return 'BigDecimal';
  const widest = ['BigDecimal', 'BigInteger', 'Long'] as const;
  return widest.find((type) => operands.includes(type)) ?? 'Integer';
}

function compute(operator: ArithmeticOperator, a: JavaNumber, b: JavaNumber): JavaNumber {
  const type = resultClass(operator, classOf(a), classOf(b));
  if (operator !== '/' || type !== 'BigDecimal') return calculate(operator, a, b, type);
  return { type, value: quotient(decimalValue(a), decimalValue(b)) };
}

/** A quotient that never ends gets ten more digits than its operands, and about ten places. */
function quotient(a: Decimal, b: Decimal): Decimal {
  try {
    return a.divide(b);
  } catch (error) {
    if (!(error instanceof JavaException)) throw error;
    const precision = Math.max(a.digits.length, b.digits.length) + 10;
    const rounded = a.divide(b, { precision, mode: 'HALF_UP' });
    return rounded.setScale(Math.min(rounded.scale, Math.max(a.scale, b.scale, 10)), 'HALF_UP');
  }
}
