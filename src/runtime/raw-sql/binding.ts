import {
  placeholderTokens,
  type SqlStatement,
  type SqlToken,
  type Type,
  typeName,
} from '../../model/index.ts';
import type { Entity } from '../entities/entity.ts';
import type { Typed, Value } from '../entities/value.ts';
import { ProgramError } from '../program-error.ts';
import { encode } from '../sql/encoding.ts';
import { Parameters, type Statement } from '../sql/statement.ts';
import { bytesOf } from '../unit-of-work/blob-loading.ts';
import { Blob } from '../values/blob.ts';
import { JsonNumber } from '../values/json.ts';
import { parseInt64 } from '../values/numbers.ts';
import type { RawSqlContext } from './context.ts';
import { inferredTypes } from './parameter-types.ts';
import { sqlType, writeStatement } from './statement-text.ts';
import { type Arguments, convertedTimes } from './time-arguments.ts';

/** Gives each statement its share of the arguments, each as a typed parameter. */
export async function bind(
  context: RawSqlContext,
  statements: readonly SqlStatement[],
  given: readonly Typed[],
) {
  const wanted = statements.reduce(
    (sum, statement) => sum + placeholderTokens(statement).length,
    0,
  );
  if (wanted !== given.length) {
    const count = (n: number, noun: string) => `${n} ${noun}${n === 1 ? '' : 's'}`;
    throw new ProgramError(
      `The SQL has ${count(wanted, 'placeholder')} but is given ${count(given.length, 'argument')}. ` +
        'Each ? takes one argument; write ?? for a question mark itself.',
    );
  }
  const remaining = given.map(unwrapped);
  const bound: Statement[] = [];
  for (const statement of statements) {
    const placeholders = placeholderTokens(statement);
    const share = remaining.splice(0, placeholders.length);
    const byPlaceholder = new Map(
      share.map((each, position) => [placeholders[position] as SqlToken, each]),
    );
    bound.push(await bindOne(context, statement, byPlaceholder));
  }
  return bound;
}

async function bindOne(
  context: RawSqlContext,
  statement: SqlStatement,
  given: Arguments,
): Promise<Statement> {
  const plain = [...given].map(([token, by]) => ({ first: token, last: token, by }));
  const surroundings = {
    objects: context.app.model.objects,
    timeZone: context.timeZone,
    inferredTypes: (text: string) => inferredTypes(context, text),
  };
  const replacements = [];
  for (const { first, last, by } of [
    ...plain,
    ...(await convertedTimes(surroundings, statement, given)),
  ]) {
    const { type, value } = by;
    replacements.push({
      first,
      last,
      by: type && { type, sent: await parameterOf(context, value, type) },
    });
  }
  const parameters = new Parameters();
  const text = writeStatement(statement, replacements, (by) =>
    by ? `(${parameters.add(by.sent, sqlType(by.type))})` : ' NULL ',
  );
  return { ...parameters.statement(text), unprepared: true };
}

/** A JSON string, number or truth value, as `jsonGet` gives, is meant as that and not as `jsonb`. */
function unwrapped(argument: Typed): Typed {
  const { type, value } = argument;
  if (type?.kind !== 'json') return argument;
  if (typeof value === 'string') return { type: { kind: 'string' }, value };
  if (typeof value === 'boolean') return { type: { kind: 'bool' }, value };
  if (value === null) return { type: null, value };
  if (!(value instanceof JsonNumber)) return argument;
  const whole = parseInt64(value.text);
  return whole === null
    ? { type: { kind: 'decimal' }, value: Number(value.text) }
    : { type: { kind: 'bigint' }, value: whole };
}

async function parameterOf(context: RawSqlContext, value: Value, type: Type): Promise<unknown> {
  if (value === null) return null;
  if (type.kind === 'object') return (value as Entity).id;
  if (type.kind !== 'collection')
    return value instanceof Blob ? bytesOf(context, value.content) : encode(value, type);
  if (!Array.isArray(value)) {
    throw new ProgramError(
      `A ${typeName(type)} cannot be passed to SQL. Pass a uuid[] of its ids.`,
    );
  }
  const elements: unknown[] = [];
  for (const element of value) elements.push(await parameterOf(context, element, type.element));
  return elements;
}
