/** Turns a report's query and its parameters into a statement with placeholders. */
import { Failure, splitStatements, type SqlStatement, type SqlToken } from '../../model/index.ts';
import { dateText } from '../../runtime/values/dates.ts';
import { wallTime } from '../../runtime/values/time-zones.ts';
import type { Query } from '../design/dataset.ts';
import { type ClauseFunction, parseQuery, type QueryPart } from '../design/query-text.ts';
import {
  type ClassName,
  classOf,
  is,
  isDate,
  type JavaValue,
  type Region,
  toText,
} from '../java/index.ts';

export interface Argument {
  readonly type: ClassName;
  readonly value: JavaValue;
  /** Whether it holds no text that a user could have typed. */
  readonly trusted: boolean;
}

export interface Bound {
  readonly text: string | null;
  /** Its SQL type. Without one, PostgreSQL infers it. */
  readonly cast: string | undefined;
  /** Whether `$X{…}` compares it with a column. */
  readonly isInClause?: boolean;
}

export interface Draft {
  readonly statement: SqlStatement;
  /** By placeholder. That of a date which was spliced between quotes has the quoted date as its text. */
  readonly bound: ReadonlyMap<SqlToken, Bound>;
  /** The texts of the timestamps that were spliced, which are in UTC. */
  readonly splicedMoments: ReadonlySet<string>;
}

/** The types that JDBC gives. As in JasperReports, a `java.util.Date` is bound without its time. */
const sqlTypes: Partial<Record<ClassName, string>> = {
  String: 'varchar',
  Character: 'varchar',
  Boolean: 'boolean',
  Byte: 'smallint',
  Short: 'smallint',
  Integer: 'integer',
  Long: 'bigint',
  Float: 'real',
  Double: 'float8',
  BigDecimal: 'numeric',
  BigInteger: 'numeric',
  Date: 'date',
  'java.sql.Date': 'date',
  Time: 'time',
  Timestamp: 'timestamp',
  UUID: 'uuid',
  'byte[]': 'bytea',
};

const comparisons = { LESS: '<', 'LESS]': '<=', GREATER: '>', '[GREATER': '>=' } as const;
const spliceDepthLimit = 10;
const always = '0 = 0';

export function draftStatement(
  file: string,
  query: Query,
  argument: (name: string) => Argument | undefined,
  region: Region,
): Draft {
  const values: Bound[] = [];
  const splicedDays = new Set<string>();
  const splicedMoments = new Set<string>();
  let { line } = query.at;
  const fail = (message: string, remedy?: string) =>
    new Failure(message, { place: { file, line }, remedy });
  const named = (name: string) => {
    const found = argument(name);
    if (!found) throw fail(`There is no parameter named "${name}".`);
    return found;
  };

  const bind = (
    { type: declared, value }: Omit<Argument, 'trusted'>,
    isInClause = true,
  ): string => {
    const type = sqlTypes[declared] || value === null ? declared : classOf(value);
    const text = value === null ? null : sqlText(value, type, region);
    const cast = sqlTypes[type] ?? (value === null ? 'varchar' : undefined);
    return ` $${values.push({ text, cast, isInClause })} `;
  };

  const clause = (name: ClauseFunction, column: string, [first, second]: Argument[]): string => {
    const compare = (operator: string, bound: Argument | undefined) =>
      bound && bound.value !== null ? `${column} ${operator} ${bind(bound)}` : always;
    const value = first?.value ?? null;
    switch (name) {
      case 'EQUAL':
        return value === null ? `${column} IS NULL` : compare('=', first);
      case 'NOTEQUAL':
        return value === null ? `${column} IS NOT NULL` : compare('<>', first);
      case 'LESS':
      case 'LESS]':
      case 'GREATER':
      case '[GREATER':
        return compare(comparisons[name], first);
      case 'IN':
      case 'NOTIN': {
        const items = itemsOf(value) ?? (value === null ? [] : [value]);
        const not = name === 'IN' ? '' : 'NOT ';
        const bound = items.flatMap((item) =>
          item === null ? [] : bind({ type: 'Object', value: item }),
        );
        const tests = [
          ...(items.includes(null) ? [`${column} IS ${not}NULL`] : []),
          ...(bound.length > 0 ? [`${column} ${not}IN (${bound.join(', ')})`] : []),
        ];
        return tests.join(not ? ' AND ' : ' OR ') || always;
      }
      default: {
        const above = compare(name.startsWith('[') ? '>=' : '>', first);
        return `${above} AND ${compare(name.endsWith(']') ? '<=' : '<', second)}`;
      }
    }
  };

  const write = (part: QueryPart, depth: number): string => {
    switch (part.kind) {
      case 'sql':
        if (depth === 0) line += part.text.split('\n').length - 1;
        return part.text;
      case 'bound':
        return bind(named(part.name), false);
      case 'clause':
        return `(${clause(part.function, part.column, part.names.map(named))})`;
      case 'mistake':
        throw fail(part.message, part.remedy);
      case 'spliced': {
        const { value, trusted } = named(part.name);
        if (!trusted)
          throw fail(
            `$P!{${part.name}} would put text that a user could have typed into the query.`,
            `Write $P{${part.name}}, which is bound, or choose among fixed texts with ?: in a default value.`,
          );
        if (depth >= spliceDepthLimit) throw fail(`$P!{${part.name}} leads back to itself.`);
        const text = isDate(value) ? sqlText(value, value.type, region) : toText(value, region);
        if (/^\d{4}-\d\d-\d\d$/.test(text)) splicedDays.add(`'${text}'`);
        if (is(value, 'Timestamp')) splicedMoments.add(text);
        if (!/\$(P!?|X)\{/.test(text)) return text;
        return parseQuery(text)
          .map((inner) => write(inner, depth + 1))
          .join('');
      }
    }
  };

  if (query.unsupported) throw fail(query.unsupported);
  // A negative number that is spliced after a minus must not start a comment.
  const text = query.parts
    .map((part) => write(part, 0))
    .reduce((all, next) => all + (all.endsWith('-') && next.startsWith('-') ? ' ' : '') + next, '');
  const [statement, further] = splitStatements(text);
  line = query.at.line;
  if (!statement || further || !/^(select|with|values|table)$/.test(statement.firstWord))
    throw fail("A report's query must be one SELECT statement.", 'A report only reads.');
  return { splicedMoments, ...withPlaceholders(statement, values, splicedDays) };
}

/** Makes one token of each `$1`. A `?` of the query's own is an operator. */
function withPlaceholders(
  { tokens: written, firstWord }: SqlStatement,
  values: readonly Bound[],
  splicedDays: ReadonlySet<string>,
): Pick<Draft, 'statement' | 'bound'> {
  const bound = new Map<SqlToken, Bound>();
  const placeholder = (text: string, space: string, value: Bound) => {
    const token: SqlToken = { kind: 'placeholder', text, space };
    bound.set(token, value);
    return token;
  };
  const valueAt = (at: number) =>
    written[at]?.text === '$' ? values[Number(written[at + 1]?.text) - 1] : undefined;
  const tokens = written.flatMap((token, at): SqlToken | [] => {
    const { kind, text, space } = token;
    const value = valueAt(at);
    if (value) return placeholder('?', space, value);
    if (valueAt(at - 1)) return [];
    if (splicedDays.has(text))
      return placeholder(text, space, { text: text.slice(1, -1), cast: 'date' });
    return kind === 'placeholder' ? { kind: 'symbol', text, space } : token;
  });
  return { statement: { tokens, firstWord }, bound };
}

function itemsOf(value: JavaValue): readonly JavaValue[] | undefined {
  return is(value, 'List') || is(value, 'String[]') ? value.value : undefined;
}

/** The database keeps a timestamp in UTC. */
function sqlText(value: JavaValue, type: ClassName, region: Region): string {
  const items = itemsOf(value);
  if (items) {
    const quoted = (item: NonNullable<JavaValue>) =>
      `"${sqlText(item, classOf(item), region).replace(/["\\]/g, '\\$&')}"`;
    return `{${items.map((item) => (item === null ? 'NULL' : quoted(item))).join(',')}}`;
  }
  if (is(value, 'byte[]')) return `\\x${Buffer.from(value.value).toString('hex')}`;
  if (type === 'Timestamp') return toText(value, { ...region, timeZone: 'UTC' });
  if (sqlTypes[type] === 'date' && (is(value, 'Date') || is(value, 'Timestamp')))
    return dateText(wallTime(value.value, region.timeZone));
  return toText(value, region);
}
