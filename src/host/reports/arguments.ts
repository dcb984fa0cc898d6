/** The program's values as the parameters of a report. */
import type { Type } from '../../model/index.ts';
import type { ParameterValue, PlainValue } from '../../reports/request.ts';
import {
  type Blob,
  bytesOf,
  type Collection,
  type Context,
  entitiesIn,
  parseUuid,
  toText,
  type Value,
} from '../../runtime/index.ts';

/** A value in a form that survives JSON. Jobs store it, so later releases must be able to read it. */
export interface Argument {
  readonly kind: 'text' | 'whole' | 'decimal' | 'boolean' | 'instant' | 'bytes';
  readonly text: string | null | readonly (string | null)[];
  /** Whether `$P!{…}` may put it into SQL. */
  readonly trusted: boolean;
}

export type Arguments = readonly (readonly [name: string, argument: Argument])[];

const kinds: Partial<Record<Type['kind'], Argument['kind']>> = {
  int: 'whole',
  bigint: 'whole',
  decimal: 'decimal',
  bool: 'boolean',
  datetime: 'instant',
  blob: 'bytes',
};

/** Digits and ids mean nothing else in SQL, whoever has typed them. */
const isInert = (text: string | null) =>
  text === null || /^\d+(\.\d+)?$/.test(text) || parseUuid(text) === text;

export function trustedText(text: string | null): Argument {
  return { kind: 'text', text, trusted: true };
}

/** An object is given as its id. `isConstant` is for a string that the source spells out. */
export async function argumentOf(
  context: Context,
  value: Value,
  type: Type,
  isConstant = false,
): Promise<Argument> {
  const element = type.kind === 'collection' ? type.element : type;
  let values = [value];
  if (type.kind === 'collection' && value !== null)
    values = Array.isArray(value) ? value : await entitiesIn(context, value as Collection);
  const texts: (string | null)[] = [];
  for (const each of values)
    texts.push(each === null ? null : await textOf(context, each, element));
  const isFree = ['string', 'json', 'jsonarray', 'blob'].includes(element.kind);
  return {
    kind: kinds[element.kind] ?? 'text',
    text: type.kind === 'collection' && value !== null ? texts : (texts[0] ?? null),
    trusted: !isFree || isConstant || texts.every(isInert),
  };
}

async function textOf(context: Context, value: NonNullable<Value>, type: Type): Promise<string> {
  if (type.kind === 'datetime') return new Date(value as number).toISOString();
  if (type.kind === 'blob')
    return (await bytesOf(context, (value as Blob).content)).toString('base64');
  // PostgreSQL takes neither a NUL nor half of a surrogate pair, in a query or in a job.
  return toText(context, value, type).replace(/[\0\p{Cs}]/gu, '\uFFFD');
}

const readers: Record<Argument['kind'], (text: string) => PlainValue> = {
  text: (text) => text,
  whole: BigInt,
  decimal: Number,
  boolean: (text) => text === 'true',
  instant: (text) => new Date(text),
  bytes: (text) => Buffer.from(text, 'base64'),
};

/** A query casts such text to a timestamp, and compares it with columns that are in UTC. */
const utcText = (instant: string) => instant.replace('T', ' ').replace(/(\.000)?Z$/, '');

/** `className` is the Java class that the report declares for it. */
export function parameterOf({ kind, text, trusted }: Argument, className = ''): ParameterValue {
  const reader = kind === 'instant' && /\bString$/.test(className) ? utcText : readers[kind];
  const read = (each: string | null) => (each === null ? null : reader(each));
  return {
    value: typeof text === 'string' || text === null ? read(text) : text.map(read),
    trusted,
  };
}
