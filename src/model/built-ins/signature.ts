import type { Effect } from '../units.ts';
import type { Primitive } from '../types.ts';

/** The types that a built-in's signature can name. */
export type TypeWord =
  | Primitive
  | `${Primitive}[]`
  /** Any value, passed along with its static type. */
  | 'any'
  /** The same, after all such arguments have been converted to one type, as for `==`. */
  | 'comparable'
  /** Whatever JSON can hold; it converts to and from every primitive and enum. */
  | 'jsonvalue'
  /** A translation key, passed along with the caller's locals that its message can show. */
  | 'key'
  /** The object type before the colon, its objects, and collections of them. */
  | 'type'
  | 'T'
  | 'T[]'
  /** The elements of a collection of primitives or enums, and that collection. */
  | 'V'
  | 'V[]'
  | 'object'
  | 'object[]'
  | 'role'
  | 'role[]'
  /** An e-mail address or a role object. */
  | 'recipient'
  /** The name of an attribute of the object or collection that comes first. */
  | 'attribute'
  /** A Java regular expression. A literal one is checked at compile time. */
  | 'pattern'
  /** SQL text. Building it by concatenation draws a warning. */
  | 'sql'
  | 'selector'
  /** One of `roundingModes`, as a string, a member of an enum, or its position in that list. */
  | 'rounding'
  /** A conversation's id, or a bool that says whether to open one. It is passed as a string. */
  | 'conversation'
  /** A file's name, or a bool that says whether it has headings. It is passed as a string. */
  | 'file-option'
  /** The path of a report, passed along with the caller's locals. */
  | 'report'
  /** `{"report.jrxml", name}`, likewise. */
  | 'attachment'
  /** The result of a query, which takes on the collection type that receives it. */
  | 'rows'
  | 'DSL_REPORTS'
  | 'DSL_REPORT_FORMAT'
  | 'EMAIL_TEMPLATES'
  | 'HELIUM_PLATFORM'
  | `Mez${string}`;

/**
 * A type and a name. `?` admits null, which is otherwise refused before the call, and `...` takes
 * any number of arguments. A last name in brackets may be left out, and is then null. A null
 * collection is passed as an empty one.
 */
export type ParameterText = `${TypeWord}${'' | '?'}${'' | '...'} ${string}`;

export interface BuiltIn {
  /** Exactly what the implementation receives, so a method's first parameter is its receiver. */
  readonly parameters: readonly ParameterText[];
  readonly returns: TypeWord | 'void';
  /**
   * A `pure` built-in is synchronous, and so is any method of a `T` that never comes from the
   * database.
   */
  readonly effect: Effect;
  /**
   * What it does to its receiver's elements. One that `adds` replaces a null collection with a new
   * one.
   */
  readonly changes?: 'adds' | 'removes';
  readonly doc: string;
  /** Helium has the name but not this signature, so `--portable` reports it. */
  readonly ours?: true;
  /**
   * Helium takes this many arguments, but their types are this project's choice. So a call with
   * other types may be right in Helium: it draws a warning, and throws when it is reached.
   */
  readonly guessed?: true;
}

/**
 * Keyed as they are called: `String:length` in a name space, `T:new` on an object type, and
 * `json.jsonGet` on a value. An overload adds `#` and a word that tells it apart.
 */
export type BuiltInTable = Readonly<Record<string, BuiltIn>>;

export interface BuiltInParameter {
  readonly name: string;
  readonly type: TypeWord;
  readonly nullable: boolean;
  readonly variadic: boolean;
  readonly optional: boolean;
}

export function readParameter(text: ParameterText): BuiltInParameter {
  const [type = '', name = ''] = text.split(' ');
  return {
    name: name.replace(/^\[|\]$/g, ''),
    type: type.replace(/[?.]+$/, '') as TypeWord,
    nullable: type.includes('?'),
    variadic: type.endsWith('...'),
    optional: name.startsWith('['),
  };
}

export function withoutOverload(key: string): string {
  return key.replace(/#.*/, '');
}
