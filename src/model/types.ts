export const primitives = [
  'int',
  'bigint',
  'decimal',
  'bool',
  'string',
  'uuid',
  'date',
  'datetime',
  'blob',
  'json',
  'jsonarray',
] as const;

export type Primitive = (typeof primitives)[number];

export type PrimitiveType = { [P in Primitive]: { readonly kind: P } }[Primitive];

export interface EnumReference {
  readonly kind: 'enum';
  readonly name: string;
}

export interface ObjectReference {
  readonly kind: 'object';
  readonly name: string;
}

export type ScalarType = PrimitiveType | EnumReference;

export type ElementType = ScalarType | ObjectReference;

export interface CollectionType {
  readonly kind: 'collection';
  readonly element: ElementType;
}

/** A type that a program can write down. */
export type Type = ElementType | CollectionType;

export function isPrimitive(name: string): name is Primitive {
  return (primitives as readonly string[]).includes(name);
}

/** The type as the DSL spells it. */
export function typeName(type: Type): string {
  switch (type.kind) {
    case 'enum':
    case 'object':
      return type.name;
    case 'collection':
      return `${typeName(type.element)}[]`;
    default:
      return type.kind;
  }
}
