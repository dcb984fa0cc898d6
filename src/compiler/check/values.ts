import { type CheckedType, types } from '../bind/types.ts';
import type { Constant, Value } from './typed-tree.ts';

export const unknown: Value = { kind: 'unknown', type: types.unknown };

export function constant(value: Constant['value'], type: CheckedType): Constant {
  return { kind: 'constant', value, type };
}

export function text(value: string): Constant {
  return constant(value, types.string);
}

export function list(elements: readonly Value[]): Value {
  return { kind: 'list', elements, type: types.void };
}

export function record(fields: Record<string, Value>, type: CheckedType = types.void): Value {
  return { kind: 'record', fields, type };
}

export function data(json: unknown): Value {
  return { kind: 'data', json, type: types.void };
}

export function shape(object: string): Value {
  return { kind: 'shape', object, type: types.void };
}

/** The selector `user()`: the acting user's own object, and none if they act in another role. */
export function userSelector(object: string): Value {
  const values: Value = {
    kind: 'operation',
    name: 'idsOfUser',
    arguments: [shape(object)],
    type: types.void,
  };
  return record({ kind: text('in'), attribute: text('_id'), values, type: data(types.uuid) });
}

export function literalText(value: Value | undefined): string | undefined {
  return value?.kind === 'constant' && typeof value.value === 'string' ? value.value : undefined;
}

/** The parts of a concatenation. */
export function joinedParts(value: Value): readonly Value[] | undefined {
  if (value.kind === 'concat') return value.parts;
  const parts = value.kind === 'built-in' && value.key === 'String:concat' && value.arguments[0];
  return parts && parts.kind === 'list' ? parts.elements : undefined;
}

export function isNeverNull(value: Value): boolean {
  switch (value.kind) {
    case 'constant':
      return value.value !== null;
    case 'convert':
      return value.operand.type.kind === 'int' && isNeverNull(value.operand);
    case 'id':
    case 'select':
    case 'list':
    case 'exchange':
    case 'present':
    case 'or-empty':
    case 'negate':
    case 'arithmetic':
    case 'concat':
    case 'compare':
    case 'logical':
      return true;
    default:
      return false;
  }
}

export function orEmpty(operand: Value, keep = false): Value {
  return isNeverNull(operand) ? operand : { kind: 'or-empty', operand, keep, type: operand.type };
}
