/** The calculations of variables. A tally is never changed, so going back is keeping the one before. */
import type { Calculation } from '../../design/dataset.ts';
import {
  calculate,
  type ClassName,
  classOf,
  compareValues,
  convertNumber,
  decimalValue,
  doubleValue,
  isDate,
  isNumber,
  JavaException,
  type JavaNumber,
  type JavaValue,
  toText,
} from '../../java/index.ts';

export interface Tally {
  readonly result: JavaValue;
  /** Of the values that were not null, or of the distinct ones. */
  readonly count: number;
  readonly sum?: JavaNumber;
  /** The sum of the squares of the values' distances from their mean. */
  readonly spread?: number;
  readonly distinct?: Distinct;
}

/** It is shared by a tally and its successors. A tally owns the first `count` keys. */
interface Distinct {
  readonly keys: string[];
  readonly positions: Map<string, number>;
}

/** A tally that has not started is `undefined`. */
export function addToTally(
  calculation: Calculation,
  tally: Tally | undefined,
  value: JavaValue,
  type: ClassName,
): Tally {
  const before = tally?.count ?? 0;
  const count = before + 1;
  if (calculation === 'nothing' || calculation === 'system') return { result: value, count };
  if (calculation === 'first') return tally ?? { result: value, count };
  if (value === null)
    return tally ?? { result: calculation.endsWith('count') ? 0 : null, count: 0 };
  switch (calculation) {
    case 'count':
      return { result: count, count };
    case 'distinct-count': {
      const distinct = tally?.distinct ?? { keys: [], positions: new Map<string, number>() };
      const key = keyOf(value);
      const position = distinct.positions.get(key) ?? before;
      if (tally && position < before && distinct.keys[position] === key) return tally;
      distinct.keys[before] = key;
      distinct.positions.set(key, before);
      return { result: count, count, distinct };
    }
    case 'lowest':
    case 'highest': {
      const sign = calculation === 'lowest' ? -1 : 1;
      const stays = tally && before > 0 && sign * compareValues(value, tally.result) <= 0;
      return stays ? tally : { result: value, count };
    }
    default:
      return addNumber(calculation, tally, value, type);
  }
}

function addNumber(
  calculation: 'sum' | 'average' | 'variance' | 'standard-deviation',
  tally: Tally | undefined,
  value: NonNullable<JavaValue>,
  declared: ClassName,
): Tally {
  if (!isNumber(value))
    throw new JavaException('ClassCastException', `a ${classOf(value)} is not a number`);
  const type = declared === 'String' ? classOf(value) : declared;
  const count = (tally?.count ?? 0) + 1;
  const sum = calculate('+', tally?.sum ?? 0, value, type);
  if (calculation === 'sum') return { result: sum, count, sum };
  if (calculation === 'average') return { result: average(sum, count, type), count, sum };
  const distance = count > 1 ? doubleValue(value) - doubleValue(tally?.sum ?? 0) / (count - 1) : 0;
  const spread = (tally?.spread ?? 0) + (distance ** 2 * (count - 1)) / count;
  const result = calculation === 'variance' ? spread / count : Math.sqrt(spread / count);
  return { result: convertNumber({ type: 'Double', value: result }, type), count, sum, spread };
}

/** As in JasperReports, an average of BigDecimals has at least 16 digits where it does not come out. */
function average(sum: JavaNumber, count: number, type: ClassName): JavaNumber {
  if (type !== 'BigDecimal') return calculate('/', sum, count, type);
  const total = decimalValue(sum);
  const precision = Math.max(16, total.digits.length);
  return { type, value: total.divide(decimalValue(count), { precision, mode: 'HALF_UP' }) };
}

function keyOf(value: NonNullable<JavaValue>): string {
  return isDate(value) ? String(value.value) : toText(value, { locale: 'en', timeZone: 'UTC' });
}
