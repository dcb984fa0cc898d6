/** Gives the parameters of a report's statement their SQL types and values. */
import { comparisonsIn, kindsOfColumn, type SqlToken } from '../../model/index.ts';
import type { Typed } from '../../runtime/entities/value.ts';
import { writeStatement } from '../../runtime/raw-sql/statement-text.ts';
import { convertedTimes, type TimeSurroundings } from '../../runtime/raw-sql/time-arguments.ts';
import { dateText } from '../../runtime/values/dates.ts';
import type { Warn } from '../request.ts';
import type { Statement } from './session.ts';
import type { Bound, Draft } from './statement.ts';

const comparing = /^(?:[=<>]|<>|!=|[<>]=)$/;

/** A date beside a `datetime` attribute, and the reverse, are converted as they are in `sql:query`. */
export async function bindStatement(
  { statement, bound }: Draft,
  surroundings: TimeSurroundings,
  warn: Warn,
): Promise<Statement> {
  const given = new Map([...bound].map(([token, each]) => [token, typedOf(each)]));
  const converted = await convertedTimes(surroundings, statement, given);

  const compared = new Set<SqlToken>();
  for (const [term, other] of bound.size > 0 ? comparisonsIn(statement) : []) {
    if (term.kind !== 'argument' && term.kind !== 'derived') continue;
    if (term.kind === 'argument') compared.add(term.placeholder);
    const isLeftInUtc = other.kind === 'truncated' || term.kind === 'derived';
    const column =
      other.kind === 'truncated' ? other.column : other.kind === 'column' && other.name;
    if (!column || !isLeftInUtc || surroundings.timeZone === 'UTC') continue;
    const isDay = given.get(term.placeholder)?.type?.kind === 'date';
    if (isDay && kindsOfColumn(surroundings.objects, column).includes('datetime'))
      warn(
        `The query compares a date with the UTC day of "${column}". For the reader's day, write ${column} >= $P{day} AND ${column} < $P{day} + 1.`,
      );
  }
  const { tokens } = statement;
  for (const [at, token] of tokens.entries()) {
    if ([tokens[at - 1], tokens[at + 1]].some((next) => comparing.test(next?.text ?? '')))
      compared.add(token);
  }

  // Text takes the type of what it is compared with, such as a uuid or an enum. Elsewhere, as in
  // `$P{name} IS NULL`, PostgreSQL may find no type for it.
  const plain = [...bound].flatMap(([token, each]) => {
    if (token.text !== '?') return [];
    const isInferred = each.cast === 'varchar' && (each.isInClause || compared.has(token));
    return { first: token, last: token, by: isInferred ? { ...each, cast: undefined } : each };
  });
  const times = converted.map(({ by, ...place }) => ({ ...place, by: boundOf(by) }));
  const values: Statement['values'] = [];
  const text = writeStatement<Bound>(statement, [...plain, ...times], ({ text: value, cast }) =>
    cast ? `($${values.push(value)}::${cast})` : `($${values.push(value)})`,
  );
  return { text, values };
}

/** Many reports declare a date as a String, and cast it in the query. */
function typedOf({ text, cast }: Bound): Typed {
  const typed = (kind: 'date' | 'datetime' | 'int', value: number): Typed =>
    text !== null && Number.isNaN(value)
      ? { type: null, value: null }
      : { type: { kind }, value: text === null ? null : value };
  const written = text ?? '';
  if (cast === 'timestamp') return typed('datetime', Date.parse(`${written.replace(' ', 'T')}Z`));
  if (cast === 'integer' || cast === 'smallint') return typed('int', Number(written));
  const day = Date.parse(written);
  const isDay = cast === 'varchar' && !Number.isNaN(day) && dateText(day) === written;
  return cast === 'date' || isDay ? typed('date', day) : { type: null, value: null };
}

function boundOf({ type, value }: Typed): Bound {
  const time = typeof value === 'number' ? value : undefined;
  return type?.kind === 'date'
    ? { cast: 'date', text: time === undefined ? null : dateText(time) }
    : { cast: 'timestamp', text: time === undefined ? null : new Date(time).toISOString() };
}
