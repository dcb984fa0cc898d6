/**
 * Makes SQL agree with selectors: beside a `datetime` attribute a `date` is the start of that day in
 * the acting user's zone, and beside a `date` attribute a `datetime` is its day there.
 *
 * The type that PostgreSQL infers is not enough to go by. It is also `timestamp` beside
 * `date_trunc('day', at)` and beside a time that the statement has put into a zone itself, where the
 * argument is right as it is. So the argument must also stand beside the column of an attribute.
 */
import {
  type ArgumentTerm,
  certainKindOfColumn,
  comparisonsIn,
  kindsOfColumn,
  type ObjectType,
  type SqlStatement,
  type SqlToken,
  type TimeKind,
  timeKindOf,
} from '../../model/index.ts';
import type { Typed, Value } from '../entities/value.ts';
import { addDays, addMonths, dayOf, startOfDay } from '../values/dates.ts';
import { type Replacement, sqlType, writeStatement } from './statement-text.ts';

/** By placeholder. */
export type Arguments = ReadonlyMap<SqlToken, Typed>;

/** What a program's SQL and a report's query each supply. */
export interface TimeSurroundings {
  readonly objects: readonly Pick<ObjectType, 'name' | 'attributes' | 'persistent'>[];
  readonly timeZone: string;
  readonly inferredTypes: (statement: string) => Promise<readonly string[] | undefined>;
}

interface Candidate {
  readonly term: ArgumentTerm;
  readonly column: string;
}

/** The operands to send in another type than they were given in. */
export async function convertedTimes(
  context: TimeSurroundings,
  statement: SqlStatement,
  given: Arguments,
): Promise<Replacement<Typed>[]> {
  if (![...given.values()].some(({ type }) => timeKindOf(type))) return [];
  const objects = context.objects.filter(({ persistent }) => persistent);
  const candidates = new Map<SqlToken, Candidate>();
  for (const [term, other] of comparisonsIn(statement)) {
    if (term.kind !== 'argument' || other.kind !== 'column') continue;
    const kinds = kindsOfColumn(objects, other.name);
    if (mismatchesOf(term, given).some((kind) => kinds.includes(kind)))
      candidates.set(term.first, { term, column: other.name });
  }
  if (candidates.size === 0) return [];

  const all = [...candidates.values()];
  const types = await context.inferredTypes(withUntyped(statement, given, all));
  return all.flatMap(({ term, column }, position) => {
    const kind = types
      ? kindOfSqlType(types[position])
      : certainKindOfColumn(objects, statement, column);
    return kind && mismatchesOf(term, given).includes(kind)
      ? { first: term.first, last: term.last, by: convert(context, term, given, kind) }
      : [];
  });
}

/** The kinds of column beside which PostgreSQL would find the argument's day in UTC. */
function mismatchesOf(
  { placeholder, castToDate, shifts }: ArgumentTerm,
  given: Arguments,
): TimeKind[] {
  const kind = timeKindOf(given.get(placeholder)?.type);
  const countsAreWhole = shifts.every(
    ({ count }) => typeof count === 'number' || given.get(count)?.type?.kind === 'int',
  );
  if (!kind || !countsAreWhole) return [];
  if (kind === 'date') return ['datetime'];
  return castToDate ? ['date', 'datetime'] : ['date'];
}

/** The statement with a parameter of no type for each candidate, and nulls for the other arguments. */
function withUntyped(statement: SqlStatement, given: Arguments, candidates: readonly Candidate[]) {
  const nulls = [...given].map(([token, { type }]) => ({
    first: token,
    last: token,
    by: type ? `(NULL::${sqlType(type)})` : ' NULL ',
  }));
  const untyped = candidates.map(({ term: { first, last } }, position) => ({
    first,
    last,
    by: `($${position + 1})`,
  }));
  return writeStatement(statement, [...nulls, ...untyped], (text) => text);
}

function kindOfSqlType(type = ''): TimeKind | undefined {
  if (type.startsWith('timestamp')) return 'datetime';
  return type === 'date' || type === 'date[]' ? 'date' : undefined;
}

/** Days are added here and not by PostgreSQL, whose days all have 24 hours in UTC. */
function convert(
  context: TimeSurroundings,
  term: ArgumentTerm,
  given: Arguments,
  kind: TimeKind,
): Typed {
  const { type = null, value = null } = given.get(term.placeholder) ?? {};
  const one = (time: Value): Value => {
    if (typeof time !== 'number') return null;
    let day = timeKindOf(type) === 'date' ? time : dayOf(time, context.timeZone);
    for (const { unit, factor, count } of term.shifts) {
      const times = typeof count === 'number' ? count : given.get(count)?.value;
      if (typeof times !== 'number') return null;
      day = (unit === 'day' ? addDays : addMonths)(day, factor * times, 'UTC');
    }
    return kind === 'date' ? day : startOfDay(day, context.timeZone);
  };
  return type?.kind === 'collection'
    ? {
        type: { kind: 'collection', element: { kind } },
        value: Array.isArray(value) ? value.map(one) : null,
      }
    : { type: { kind }, value: one(value) };
}
