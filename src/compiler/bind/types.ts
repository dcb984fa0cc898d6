import {
  type ElementType,
  isPrimitive,
  type ScalarType,
  type Type,
  typeName,
} from '../../model/index.ts';

/** The types of expressions: those that a program can write down, and a few that it cannot. */
export type CheckedType =
  | Type
  | { readonly kind: 'null' | 'void' }
  /** The result of `jsonGet` and of `sql:query`, which take on the type that receives them. */
  | { readonly kind: 'jsonvalue' | 'rows' }
  | { readonly kind: 'exception' | 'attachment' }
  /**
   * The type of an expression whose error has been reported. It converts to every type, so that one
   * mistake gives one message.
   */
  | { readonly kind: 'unknown' };

export const types = {
  int: { kind: 'int' },
  bigint: { kind: 'bigint' },
  decimal: { kind: 'decimal' },
  bool: { kind: 'bool' },
  string: { kind: 'string' },
  uuid: { kind: 'uuid' },
  date: { kind: 'date' },
  datetime: { kind: 'datetime' },
  blob: { kind: 'blob' },
  json: { kind: 'json' },
  jsonarray: { kind: 'jsonarray' },
  null: { kind: 'null' },
  void: { kind: 'void' },
  jsonvalue: { kind: 'jsonvalue' },
  rows: { kind: 'rows' },
  exception: { kind: 'exception' },
  attachment: { kind: 'attachment' },
  unknown: { kind: 'unknown' },
} as const satisfies Record<string, CheckedType>;

export function objectType(name: string): ElementType {
  return { kind: 'object', name };
}

export function collectionOf(element: ElementType): Type {
  return { kind: 'collection', element };
}

export function isDeclarable(type: CheckedType): type is Type {
  return 'name' in type || 'element' in type || isPrimitive(type.kind);
}

export function isScalar(type: CheckedType): type is ScalarType {
  return isDeclarable(type) && type.kind !== 'object' && type.kind !== 'collection';
}

export function isNumber(
  type: CheckedType,
): type is { kind: 'int' | 'bigint' | 'decimal' } & ScalarType {
  return type.kind === 'int' || type.kind === 'bigint' || type.kind === 'decimal';
}

export function isJson({ kind }: CheckedType): boolean {
  return kind === 'json' || kind === 'jsonarray' || kind === 'jsonvalue';
}

/** The object that a type is, or is a collection of. */
export function objectIn(type: CheckedType): string | undefined {
  const element = type.kind === 'collection' ? type.element : type;
  return element.kind === 'object' ? element.name : undefined;
}

export function sameType(a: CheckedType, b: CheckedType): boolean {
  if (a.kind === 'collection') return b.kind === 'collection' && sameType(a.element, b.element);
  return a.kind === b.kind && (!('name' in a) || ('name' in b && a.name === b.name));
}

export function describeType(type: CheckedType): string {
  if (isDeclarable(type)) return typeName(type);
  if (type.kind === 'jsonvalue') return 'a JSON value';
  return type.kind === 'rows' ? 'the rows of a query' : type.kind;
}
