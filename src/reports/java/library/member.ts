/**
 * The rows of the table of members. A row's key is its signature, such as `substring(int): String`,
 * from which TypeScript works out the types of its implementation.
 *
 * An implementation takes the object if there is one, then the arguments, then the environment. It
 * sees and returns the `value` of an object whose class is known. A null argument throws, unless
 * its parameter is an `Object` or ends in `?`.
 */
import type { Environment } from '../environment.ts';
import { boxedType, type ClassName, isClass, isPrimitive, type JavaType } from '../types.ts';
import type { Contents, JavaNumber, JavaValue } from '../values.ts';

interface Held extends Omit<Contents, 'Object'> {
  boolean: boolean;
  Boolean: boolean;
  char: number;
  byte: number;
  short: number;
  int: number;
  Integer: number;
  long: bigint;
  Long: bigint;
  float: number;
  double: number;
  String: string;
  Number: JavaNumber;
  CharSequence: JavaValue;
  Comparable: JavaValue;
  Object: JavaValue;
}

type Native<Type> = Type extends `${infer Item}...`
  ? Native<Item>[]
  : Type extends `${infer Present}?`
    ? Native<Present> | null
    : Type extends keyof Held
      ? Held[Type]
      : never;

type Natives<List> = List extends ''
  ? []
  : List extends `${infer First}, ${infer Rest}`
    ? [Native<First>, ...Natives<Rest>]
    : [Native<List>];

type Implementation<
  Signature,
  Self extends unknown[],
> = Signature extends `${string}(${infer List}): ${infer Result}`
  ? (...args: [...Self, ...Natives<List>, Environment]) => Native<Result>
  : Signature extends `${string}: ${infer Result}`
    ? (...args: Self) => Native<Result>
    : never;

type Rows<Signatures extends string, Self extends unknown[]> = {
  [Signature in Signatures]: Implementation<Signature, Self>;
};

export interface Parameter {
  readonly type: JavaType;
  readonly takesNull: boolean;
}

export interface Member {
  /** JasperReports' own functions have none. */
  readonly owner: ClassName | undefined;
  readonly isStatic: boolean;
  /** A constructor's is `new`. */
  readonly name: string;
  /** A field has none. */
  readonly parameters: readonly Parameter[] | undefined;
  /** Whether the last parameter takes any number of arguments. */
  readonly isVariadic: boolean;
  readonly result: JavaType;
  readonly implementation: (...args: unknown[]) => unknown;
}

export function methods<Owner extends ClassName, Signatures extends string>(
  owner: Owner,
  rows: Rows<Signatures, [Native<Owner>]>,
): Member[] {
  return members(owner, false, rows);
}

export function statics<Signatures extends string>(
  owner: ClassName | undefined,
  rows: Rows<Signatures, []>,
): Member[] {
  return members(owner, true, rows);
}

/** For a family of members that differ only in their name and in what they close over. */
export function named(name: string, family: readonly Member[]): Member[] {
  return family.map((member) => ({ ...member, name }));
}

/** Static fields of one type. */
export function constants<Type extends keyof Held>(
  owner: ClassName,
  type: Type,
  values: Readonly<Record<string, Held[Type]>>,
): Member[] {
  const rows = Object.entries(values).map(([name, value]) => [`${name}: ${type}`, () => value]);
  return members(owner, true, Object.fromEntries(rows) as object);
}

function members(owner: ClassName | undefined, isStatic: boolean, rows: object): Member[] {
  return Object.entries(rows).map(([signature, implementation]) => {
    const [, name = '', list, result = ''] = /^(.*?)(?:\((.*)\))?: (.*)$/.exec(signature) ?? [];
    const parameters = list
      ?.split(', ')
      .filter(Boolean)
      .map((written) => ({ type: typeOf(written), takesNull: /^Object|\?/.test(written) }));
    return {
      owner,
      isStatic,
      name,
      parameters,
      isVariadic: signature.includes('...'),
      result: typeOf(result),
      implementation: implementation as Member['implementation'],
    };
  });
}

function typeOf(written: string): JavaType {
  const name = written.replace(/\??(\.\.\.)?$/, '');
  if (isClass(name) || isPrimitive(name)) return name;
  throw new Error(`The table of members names an unknown type, ${name}.`);
}

/** These are JavaScript primitives, or do not say which class the value has. */
const passedWhole = new Set(
  'Boolean Integer Long String Number CharSequence Comparable Object'.split(' '),
);

export function toNative(type: JavaType): (value: JavaValue) => unknown {
  if (passedWhole.has(boxedType(type))) return (value) => value;
  return (value) => (typeof value === 'object' && value ? value.value : value);
}

export function fromNative(result: JavaType): (value: unknown) => JavaValue {
  const type = boxedType(result);
  if (passedWhole.has(type)) return (value) => value as JavaValue;
  return (value) => (value === null ? null : ({ type, value } as JavaValue));
}
