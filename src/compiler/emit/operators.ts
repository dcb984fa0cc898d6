import type { Operation } from '../../model/index.ts';
import { isJson } from '../bind/types.ts';
import type { Value } from '../check/typed-tree.ts';
import { isNeverNull } from '../check/values.ts';
import type { Emitter } from './emitter.ts';

type Of<Kind extends Value['kind']> = Value & { readonly kind: Kind };

/** Keeps a result within its type, as Java's arithmetic does. */
export function wrap({ type }: Value, code: string): string {
  if (type.kind === 'int') return `(${code} | 0)`;
  return type.kind === 'bigint' ? `BigInt.asIntN(64, ${code})` : `(${code})`;
}

export function arithmetic(
  emitter: Emitter,
  value: Of<'arithmetic'>,
  a: string,
  b: string,
): string {
  const { operator, right, type } = value;
  if (operator === '*' && type.kind === 'int') return `Math.imul(${a}, ${b})`;
  const mayDivideByZero =
    (operator === '/' || operator === '%') &&
    type.kind !== 'decimal' &&
    !(right.kind === 'constant' && Number(right.value) !== 0);
  if (!mayDivideByZero) return wrap(value, `${a} ${operator} ${b}`);
  const verb = operator === '/' ? 'divide' : 'remainder';
  return emitter.operation(`${verb}${type.kind === 'int' ? 'Int' : 'Bigint'}`, [a, b]);
}

export function comparison(emitter: Emitter, value: Of<'compare'>, a: string, b: string): string {
  const { operator, left, right } = value;
  if (operator === '==' || operator === '!=') {
    const test = isNull(left) || isNull(right) ? undefined : equality(left);
    if (!test) return `(${a} ${operator}= ${b})`;
    return `${operator === '!=' ? '!' : ''}${emitter.operation(test, [a, b])}`;
  }
  if (left.type.kind === 'string')
    return `(${emitter.operation('orderText', [a, b])} ${operator} 0)`;
  // Every ordering with NaN is false, as it must be with null.
  const number = (side: Value, code: string) => (isNeverNull(side) ? code : `(${code} ?? NaN)`);
  return `(${number(left, a)} ${operator} ${number(right, b)})`;
}

function isNull(value: Value): boolean {
  return value.kind === 'constant' && value.value === null;
}

/** For the types that `===` does not compare by value. */
function equality({ type }: Value): Operation | undefined {
  if (isJson(type)) return 'sameJson';
  if (type.kind === 'blob') return 'sameBlob';
  return type.kind === 'object' ? 'sameObject' : undefined;
}
