import type { BuiltIn, BuiltInTable, Selector } from '../../model/index.ts';
import type { Collection, Query } from '../entities/collection.ts';
import type { Entity } from '../entities/entity.ts';
import type { Shape } from '../entities/shape.ts';
import type { Attachment, Phrase, Typed, Value } from '../entities/value.ts';
import type { MaybePromise } from '../maybe-promise.ts';
import type { Blob } from '../values/blob.ts';
import type { JsonValue } from '../values/json.ts';
import type { BuiltInContext } from './context.ts';

/** What each word of a signature is at run time. */
interface Representations {
  int: number;
  bigint: bigint;
  decimal: number;
  bool: boolean;
  string: string;
  uuid: string;
  date: number;
  datetime: number;
  blob: Blob;
  json: NonNullable<JsonValue>;
  jsonarray: NonNullable<JsonValue>;
  jsonvalue: NonNullable<JsonValue>;
  any: Typed;
  comparable: Typed;
  key: Phrase;
  type: Shape;
  T: Entity;
  'T[]': Collection;
  V: NonNullable<Value>;
  object: Entity;
  'object[]': Collection;
  role: Entity;
  'role[]': Collection;
  recipient: string | Entity;
  attribute: string;
  pattern: string;
  sql: string;
  selector: Selector;
  rounding: string;
  conversation: string;
  'file-option': string;
  report: Attachment;
  attachment: Attachment;
  rows: Query;
  DSL_REPORTS: string;
  DSL_REPORT_FORMAT: string;
  EMAIL_TEMPLATES: string;
  HELIUM_PLATFORM: string;
}

type Representation<Word> = Word extends keyof Representations
  ? Representations[Word]
  : Word extends 'key?'
    ? Phrase
    : Word extends `${infer Each}...`
      ? Representation<Each>[]
      : Word extends `${infer Present}?`
        ? Representation<Present> | null
        : Word extends `${infer Element}[]`
          ? (Representation<Element> | null)[]
          : Word extends `Mez${string}`
            ? Entity
            : never;

type Arguments<Parameters extends readonly string[]> = {
  -readonly [Position in keyof Parameters]: Parameters[Position] extends `${infer Word} [${string}]`
    ? Representation<Word> | null
    : Parameters[Position] extends `${infer Word} ${string}`
      ? Representation<Word>
      : never;
};

type Result<B extends BuiltIn> = B['returns'] extends 'void'
  ? unknown
  : Representation<B['returns']> | null;

/** The functions that a part of the table calls for. Only those with an effect may wait. */
export type Implementations<Table extends BuiltInTable, Caller = BuiltInContext> = {
  readonly [Key in keyof Table]: (
    context: Caller,
    ...given: Arguments<Table[Key]['parameters']>
  ) => Table[Key]['effect'] extends 'pure' ? Result<Table[Key]> : MaybePromise<Result<Table[Key]>>;
};
