import {
  columnName,
  columnType,
  type Comparand,
  createdColumn,
  idColumn,
  indexedText,
  indexedTextLength,
  qualifiedName,
  quoteName,
  type ScalarType,
  type Selector,
  type SortKey,
} from '../../model/index.ts';
import type { End, Shape } from '../entities/shape.ts';
import { encode } from '../sql/encoding.ts';
import type { Parameters } from '../sql/statement.ts';
import { foreignKeyOf, naturalOrder, type Tables } from '../sql/tables.ts';
import { avoidsNaturalIndex, isSortIndexed, isTextIndexed } from './derived-indexes.ts';

type Of<Kind extends Selector['kind']> = Selector & { readonly kind: Kind };

export interface SqlScope {
  readonly tables: Tables;
  readonly shape: Shape;
  readonly parameters: Parameters;
}

const column = (attribute: string, row = 't') =>
  `${row}.${attribute === '_id' ? idColumn : quoteName(columnName({ name: attribute }))}`;

/** Orders text by code point whatever the database's collation is, as the evaluation in memory does. */
const ordered = (value: string, { kind }: ScalarType) =>
  kind === 'string' || kind === 'enum' ? `${value} COLLATE "C"` : value;

/**
 * Joins a condition on a text with what it implies for the start of that text, which is all that a
 * derived index holds.
 */
function withIndexedText(
  condition: string,
  attribute: string,
  shape: Shape,
  implied: () => string,
): string {
  if (!isTextIndexed(shape, attribute)) return condition;
  return `(${condition} AND ${indexedText(column(attribute))} ${implied()})`;
}

/** It is measured in bytes, which are what a database without an encoding takes for characters. */
const isIndexedWhole = (text: unknown) => Buffer.byteLength(String(text)) <= indexedTextLength;

/** PostgreSQL refuses such a parameter, and no stored text can match it. */
const hasNul = (value: Comparand | null) => typeof value === 'string' && value.includes('\0');

/** A condition on the row `t`. Where it is null, the row does not match. */
export function conditionOf(selector: Selector, scope: SqlScope): string {
  switch (selector.kind) {
    case 'and':
    case 'or': {
      const parts = selector.operands.map((operand) => conditionOf(operand, scope));
      if (parts.length === 0) return selector.kind === 'and' ? 'TRUE' : 'FALSE';
      return `(${parts.join(selector.kind === 'and' ? ' AND ' : ' OR ')})`;
    }
    case 'not': {
      const operand = conditionOf(selector.operand, scope);
      // Only NOT EXISTS, spelt so, is planned as an anti-join.
      return operand.startsWith('EXISTS') ? `(NOT ${operand})` : `((${operand}) IS NOT TRUE)`;
    }
    case 'empty':
      return `${column(selector.attribute)} IS NULL`;
    case 'compare':
      return comparison(selector, scope);
    case 'in':
      return membership(selector, scope);
    case 'text':
      return textMatch(selector, scope);
    case 'related':
      return relation(scope.shape.end(selector.relationship), selector.ids, scope);
    case 'through':
      return through(selector, scope);
  }
}

function comparison(
  { attribute, operator, value, type }: Of<'compare'>,
  { parameters, shape }: SqlScope,
): string {
  if (value === null) return operator === '=' ? `${column(attribute)} IS NULL` : 'FALSE';
  if (hasNul(value)) return 'FALSE';
  const parameter = parameters.add(encode(value, type), columnType(type));
  if (type.kind !== 'datetime') {
    const subject = operator === '=' ? column(attribute) : ordered(column(attribute), type);
    // Texts that differ may start alike.
    const orEqual = operator.endsWith('=') ? operator : `${operator}=`;
    const implied = () => `${orEqual} ${indexedText(parameter)}`;
    return withIndexedText(`${subject} ${operator} ${parameter}`, attribute, shape, implied);
  }
  // SQL can store microseconds, which a program never sees, so its value stands for a whole millisecond.
  const from = `${column(attribute)} >= ${parameter}`;
  const next = `${parameter} + interval '1 millisecond'`;
  return {
    '=': `(${from} AND ${column(attribute)} < ${next})`,
    '<': `${column(attribute)} < ${parameter}`,
    '<=': `${column(attribute)} < ${next}`,
    '>': `${column(attribute)} >= ${next}`,
    '>=': from,
  }[operator];
}

function membership(
  { attribute, values, type }: Of<'in'>,
  { parameters, shape }: SqlScope,
): string {
  const present = values.flatMap((value) =>
    value === null || hasNul(value) ? [] : [encode(value, type)],
  );
  const subject =
    type.kind === 'datetime'
      ? `date_trunc('milliseconds', ${column(attribute)})`
      : column(attribute);
  const list = parameters.add(present, `${columnType(type)}[]`);
  const listed = withIndexedText(`${subject} = ANY(${list})`, attribute, shape, () =>
    present.every(isIndexedWhole)
      ? `= ANY(${list})`
      : `= ANY(ARRAY(SELECT ${indexedText('v')} FROM unnest(${list}) v))`,
  );
  return values.includes(null) ? `(${listed} OR ${column(attribute)} IS NULL)` : listed;
}

function textMatch(
  { attribute, position, value, ignoreCase }: Of<'text'>,
  { parameters, shape }: SqlScope,
): string {
  if (value === null || hasNul(value)) return 'FALSE';
  const escape = (text: string) => text.replace(/[\\%_]/g, '\\$&');
  const literal = escape(value);
  const patterns = {
    start: `${literal}%`,
    anywhere: `%${literal}%`,
    end: `%${literal}`,
    whole: literal,
  };
  const condition = `${column(attribute)} ${ignoreCase ? 'ILIKE' : 'LIKE'} ${parameters.add(patterns[position], 'text')}`;
  if (ignoreCase || position !== 'start') return condition;
  return withIndexedText(condition, attribute, shape, () => {
    const start = isIndexedWhole(value)
      ? value
      : Array.from(value)
          .slice(0, indexedTextLength / 4)
          .join('');
    return `LIKE ${parameters.add(`${escape(start)}%`, 'text')}`;
  });
}

/** The columns that are equal when two rows are partners at a to-one end: the owner's, the target's. */
function joinColumns(end: End): [string, string] {
  const key = quoteName(foreignKeyOf(end));
  return end.refers ? [key, idColumn] : [idColumn, key];
}

/** Inside the subquery, `t` is the partner's row. */
function through({ relationship, operand }: Of<'through'>, scope: SqlScope): string {
  const end = scope.shape.end(relationship);
  const [near, far] = joinColumns(end);
  const condition = conditionOf(operand, { ...scope, shape: end.target });
  return `t.${near} IN (SELECT t.${far} FROM ${scope.tables.of(end.target).source} t WHERE ${condition})`;
}

function relation(end: End, ids: Of<'related'>['ids'], { tables, parameters }: SqlScope): string {
  const among = (subject: string) => {
    if (ids === 'any') return `${subject} IS NOT NULL`;
    return ids.length === 1
      ? `${subject} = ${parameters.add(ids[0], 'uuid')}`
      : `${subject} = ANY(${parameters.add(ids, 'uuid[]')})`;
  };
  const { storage } = end;
  if (storage.kind === 'own-column') return among(`t.${quoteName(storage.column)}`);
  const [source, near, far] =
    storage.kind === 'link-table'
      ? [qualifiedName(tables.schema, storage.table), storage.ownColumn, storage.targetColumn]
      : [tables.of(end.target).source, storage.column, idColumn];
  return `EXISTS (SELECT FROM ${source} r WHERE r.${quoteName(near)} = t.${idColumn} AND ${among(`r.${quoteName(far)}`)})`;
}

/** An order that only a query can give. */
export interface RowOrder extends SortKey {
  /** To-one ends that lead to the attribute. A partner that does not match counts as absent. */
  readonly via?: readonly { readonly relationship: string; readonly selector: Selector }[];
  readonly ignoreCase?: boolean;
}

const newestFirst = `t.${createdColumn} DESC, t.${idColumn} DESC`;

export function selectMatching(
  selector: Selector,
  order: readonly RowOrder[],
  scope: SqlScope,
  backwards = false,
  selectList = scope.tables.of(scope.shape).selectList,
): string {
  const { tables } = scope;
  const joins: string[] = [];
  const keys = order.flatMap(({ attribute, descending, via = [], ignoreCase }) => {
    let { shape } = scope;
    let row = 't';
    for (const step of via) {
      const end = shape.end(step.relationship);
      const [near, far] = joinColumns(end);
      const alias = `j${joins.length}`;
      shape = end.target;
      const partners = `SELECT * FROM ${tables.of(shape).source} t WHERE ${conditionOf(step.selector, { ...scope, shape })}`;
      joins.push(` LEFT JOIN (${partners}) ${alias} ON ${alias}.${far} = ${row}.${near}`);
      row = alias;
    }
    const type = shape.findField(attribute)?.type ?? { kind: 'uuid' };
    const value = ignoreCase ? `lower(${column(attribute, row)})` : column(attribute, row);
    // The start of a text sorts as the whole does, and so can go before it for an index to give.
    const isIndexed = via.length === 0 && isSortIndexed(shape, attribute, ignoreCase);
    const values = [...(isIndexed ? [indexedText(value)] : []), ordered(value, type)];
    return values.map((each) => (descending !== backwards ? `${each} DESC` : each));
  });
  // No index has this key, and it changes no order.
  if (keys.length === 0 && avoidsNaturalIndex(selector, scope.shape))
    keys.push(`t.${createdColumn} + interval '0'${backwards ? ' DESC' : ''}`);
  const { source } = tables.of(scope.shape);
  return (
    `SELECT ${selectList} FROM ${source} t${joins.join('')} WHERE ${conditionOf(selector, scope)} ` +
    `ORDER BY ${[...keys, backwards ? newestFirst : naturalOrder].join(', ')}`
  );
}
