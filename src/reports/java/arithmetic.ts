/** `+ - * / %` for each kind of number. */
import { boundedInteger, type Decimal, divisionByZero } from './decimal.ts';
import { decimalValue, doubleValue, intValue, longValue, convertNumber } from './numbers.ts';
import type { ClassName } from './types.ts';
import type { JavaNumber } from './values.ts';

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%';

type Operations<Value> = Record<ArithmeticOperator, (a: Value, b: Value) => Value>;

const onDoubles: Operations<number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};

export const onIntegers: Operations<bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / nonZero(b),
  '%': (a, b) => a % nonZero(b),
};

const onDecimals: Operations<Decimal> = {
  '+': (a, b) => a.add(b),
  '-': (a, b) => a.subtract(b),
  '*': (a, b) => a.multiply(b),
  // JasperReports divides an average in this way.
  '/': (a, b) => a.divideToScale(b, a.scale, 'HALF_UP'),
  '%': (a, b) => a.remainder(b),
};

function nonZero<Value extends number | bigint>(divisor: Value): Value {
  if (divisor === 0 || divisor === 0n) throw divisionByZero();
  return divisor;
}

/**
 * Converts both numbers to the class and computes in it, with its overflow and its division. A
 * quotient of BigDecimals keeps the scale of the first. A class that is no number's counts as Double.
 */
export function calculate(
  operator: ArithmeticOperator,
  a: JavaNumber,
  b: JavaNumber,
  type: ClassName,
): JavaNumber {
  switch (type) {
    case 'Byte':
    case 'Short':
      return convertNumber(calculate(operator, a, b, 'Integer'), type);
    case 'Integer': {
      const [x, y] = [intValue(a), intValue(b)];
      if (operator === '*') return Math.imul(x, y);
      return onDoubles[operator](x, operator === '/' || operator === '%' ? nonZero(y) : y) | 0;
    }
    case 'Long':
      return BigInt.asIntN(64, onIntegers[operator](longValue(a), longValue(b)));
    case 'Float': {
      const [x, y] = [Math.fround(doubleValue(a)), Math.fround(doubleValue(b))];
      return { type, value: Math.fround(onDoubles[operator](x, y)) };
    }
    case 'BigDecimal':
      return { type, value: onDecimals[operator](decimalValue(a), decimalValue(b)) };
    case 'BigInteger': {
      const [x, y] = [decimalValue(a).toBigInt(), decimalValue(b).toBigInt()];
      return { type, value: boundedInteger(onIntegers[operator](x, y)) };
    }
    default:
      return { type: 'Double', value: onDoubles[operator](doubleValue(a), doubleValue(b)) };
  }
}
