import {
  columnName,
  createdColumn,
  idColumn,
  qualifiedName,
  quoteName,
} from '../../model/index.ts';
import { type End, foreignKeyOf, type Runtime, type Shape } from '../../runtime/index.ts';
import { type ExportColumn, isList } from './columns.ts';

/** One statement, and so one snapshot, in the order in which programs read the rows. */
export function exportQuery(
  runtime: Runtime,
  shape: Shape,
  columns: readonly ExportColumn[],
): string {
  const joins = new Map<string, { alias: string; clause: string }>();

  function partnersOf(end: End, owner: string, alias: string): [from: string, on: string] {
    const { storage } = end;
    const target = `${runtime.tables.of(end.target).source} ${alias}`;
    if (storage.kind === 'link-table') {
      const link = `${alias}_link`;
      return [
        `(${qualifiedName(runtime.database.schema, storage.table)} ${link} JOIN ${target}
          ON ${alias}.${idColumn} = ${link}.${quoteName(storage.targetColumn)})`,
        `${link}.${quoteName(storage.ownColumn)} = ${owner}.${idColumn}`,
      ];
    }
    const [holder, referred] = end.refers ? [owner, alias] : [alias, owner];
    return [target, `${holder}.${quoteName(storage.column)} = ${referred}.${idColumn}`];
  }

  function singleValue({ through, field }: ExportColumn): string {
    let owner = 't';
    for (const [at, end] of through.entries()) {
      if (!field && end.refers && at === through.length - 1) {
        return `${owner}.${quoteName(foreignKeyOf(end))}`;
      }
      const key = `${owner}.${end.name}`;
      const alias = joins.get(key)?.alias ?? `j${joins.size}`;
      joins.set(key, { alias, clause: `LEFT JOIN ${partnersOf(end, owner, alias).join(' ON ')}` });
      owner = alias;
    }
    return valueOf(owner, field);
  }

  /** A JSON array of texts, or null if there are none. */
  function listValue({ through, field }: ExportColumn): string {
    const steps = through.map((end, at) => partnersOf(end, at > 0 ? `l${at - 1}` : 't', `l${at}`));
    const value = valueOf(`l${through.length - 1}`, field);
    const order = through.flatMap(({ storage }, at) => [
      ...(storage.kind === 'link-table' ? [`l${at}_link.${createdColumn}`] : []),
      orderOf(`l${at}`),
    ]);
    return `(SELECT json_agg(${value}::text ORDER BY ${order.join(', ')})
      FROM ${steps.map(([from]) => from).join(', ')}
      WHERE ${steps.map(([, on]) => on).join(' AND ')} AND ${value} IS NOT NULL)`;
  }

  const values = columns.map((column) => (isList(column) ? listValue : singleValue)(column));
  return `SELECT ${values.join(', ')} FROM ${runtime.tables.of(shape).source} t
    ${[...joins.values()].map(({ clause }) => clause).join(' ')} ORDER BY ${orderOf('t')}`;
}

function valueOf(alias: string, field: ExportColumn['field']): string {
  return `${alias}.${field ? quoteName(columnName(field)) : idColumn}`;
}

function orderOf(alias: string): string {
  return `${alias}.${createdColumn}, ${alias}.${idColumn}`;
}
