import {
  columnName,
  idColumn,
  type ScalarType,
  splitStatements,
  typeName,
} from '../../model/index.ts';
import type { Query } from '../entities/collection.ts';
import { Entity, type Slot } from '../entities/entity.ts';
import type { Shape } from '../entities/shape.ts';
import { flush } from '../lifecycle/flush.ts';
import { findByIds } from '../lifecycle/load-by-id.ts';
import { ProgramError } from '../program-error.ts';
import { decode } from '../sql/encoding.ts';
import type { Result } from '../sql/statement.ts';
import { BlobContent } from '../values/blob.ts';
import { startOfDay } from '../values/dates.ts';
import { parseInt32, parseInt64, wholeNumberText } from '../values/numbers.ts';
import { parseUuid, quoted } from '../values/text.ts';
import { bind } from './binding.ts';
import type { RawSqlContext } from './context.ts';
import { warnOfUnmatchedColumns } from './unmatched-columns.ts';

const queryWords = ['select', 'with', 'values', 'table'];

export async function runQuery(
  context: RawSqlContext,
  shape: Shape,
  query: Query,
): Promise<Entity[]> {
  const statements = splitStatements(query.statement);
  const [written] = statements;
  const [statement] = await bind(context, statements, query.arguments);
  if (!statement || !written || statements.length > 1 || !queryWords.includes(written.firstWord)) {
    throw new ProgramError(
      'sql:query runs one SELECT statement. Use sql:execute for anything else.',
    );
  }
  await flush(context);
  // A function that the query calls may write, and that must be undone if the transaction fails.
  await context.session.begin();
  const { maxQueryRows: queryRows } = context;
  // As a subquery it cannot hold an INSERT, UPDATE or DELETE.
  const text = `SELECT * FROM (${statement.text}) q LIMIT ${queryRows + 1}`;
  const result = await context.session.run({ ...statement, text });
  context.work.sideEffectCount++;
  if (result.rows.length > queryRows) {
    throw new ProgramError(
      `The query gives more than ${queryRows} rows. Narrow it, or raise limits.queryRows in helium.json.`,
    );
  }
  warnOfUnmatchedColumns(context, shape, written, result);
  const entities = entitiesFrom(context, shape, result);
  if (!areWholeRows(context, shape, result)) return entities;
  const stored = await findByIds(
    context,
    shape,
    entities.map(({ id }) => id),
  );
  return entities.map((entity) => stored.get(entity.id) ?? entity);
}

/** Such a result, as of `SELECT *`, gives the stored objects themselves. Any other gives copies. */
function areWholeRows(context: RawSqlContext, shape: Shape, { fields }: Result): boolean {
  if (!shape.persistent || context.tables.of(shape).isView) return false;
  const names = new Set(fields.map(({ name }) => name));
  return (
    names.has(idColumn) && context.tables.of(shape).columns.every(({ name }) => names.has(name))
  );
}

function entitiesFrom(context: RawSqlContext, shape: Shape, { fields, rows }: Result): Entity[] {
  const names = fields.map(({ name }) => name.toLowerCase());
  const idPosition = names.indexOf(idColumn);
  const filled = shape.fields
    .map((field) => ({ field, position: names.indexOf(columnName(field)) }))
    .filter(({ position }) => position >= 0);
  return rows.map((row) => {
    const entity = new Entity(shape, parseUuid(row[idPosition] ?? '') ?? undefined);
    entity.copied = idPosition >= 0;
    for (const { field, position } of filled) {
      const text = row[position] ?? null;
      const value =
        text === null ? null : readLoosely(context, text, field.type, fields[position]?.dataTypeID);
      if (value === undefined) {
        throw new ProgramError(
          `The query's column "${field.name.toLowerCase()}" holds ${quoted(text ?? '')}, which does not fit ` +
            `${typeName(field.type)} ${shape.name}.${field.name}. Cast it in the query.`,
        );
      }
      entity.values[field.slot] = value;
    }
    return entity;
  });
}

const booleanOid = 16;
const byteaOid = 17;
const timeText = /^(\d{4}-\d\d-\d\d)( [\d:.]+)?(?:\+00)?$/;

/** A query's columns can be of any type. Gives undefined where the value would not survive. */
function readLoosely(
  context: RawSqlContext,
  text: string,
  type: ScalarType,
  oid: number | undefined,
): Slot | undefined {
  switch (type.kind) {
    case 'int':
      return parseInt32(wholeNumberText(text) ?? '') ?? undefined;
    case 'bigint':
      return parseInt64(wholeNumberText(text) ?? '') ?? undefined;
    case 'decimal':
      return text.trim() === '' || (Number.isNaN(Number(text)) && text !== 'NaN')
        ? undefined
        : Number(text);
    case 'bool':
      return /^(t|true|f|false)$/.test(text) ? text.startsWith('t') : undefined;
    case 'uuid':
      return parseUuid(text) ?? undefined;
    case 'date':
    case 'datetime': {
      const [, day, time] = timeText.exec(text) ?? [];
      if (day === undefined) return undefined;
      if (type.kind === 'date') return decode(day, type);
      return time === undefined
        ? startOfDay(Date.parse(day), context.timeZone)
        : decode(day + time, type);
    }
    case 'blob': {
      const bytes = oid === byteaOid ? Buffer.from(text.slice(2), 'hex') : Buffer.from(text);
      return new BlobContent(bytes.length, bytes);
    }
    case 'enum':
      return context.enumMembers(type.name).includes(text) ? text : undefined;
    case 'string':
      return oid === booleanOid ? String(text === 't') : text;
    default:
      return decode(text, type);
  }
}
