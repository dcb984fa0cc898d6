import {
  columnType,
  createdColumn,
  idColumn,
  qualifiedName,
  quoteName,
} from '../../model/index.ts';
import type { Entity } from '../entities/entity.ts';
import type { End } from '../entities/shape.ts';
import { BlobContent } from '../values/blob.ts';
import { encode } from './encoding.ts';
import { nextStamp } from './stamps.ts';
import type { Parameters } from './statement.ts';
import type { Column, Table } from './tables.ts';

/** A link of a many-to-many relationship that is to be made or removed. */
export interface LinkChange {
  readonly owner: Entity;
  readonly partner: Entity;
  readonly linked: boolean;
}

type Input<T> = readonly [type: string, read: (item: T) => unknown];

/**
 * The items as a relation `v` with columns `c0`, `c1`, …. Its text does not depend on how many
 * there are, so it is prepared once; a single item, the usual case, goes without arrays.
 */
function relation<T>(
  parameters: Parameters,
  items: readonly T[],
  inputs: readonly Input<T>[],
): string {
  const [only] = items;
  const names = inputs.map((_, position) => `c${position}`).join(', ');
  if (items.length === 1 && only !== undefined) {
    return `(VALUES (${inputs.map(([type, read]) => parameters.add(read(only), type)).join(', ')})) v (${names})`;
  }
  const arrays = inputs.map(([type, read]) => parameters.add(items.map(read), `${type}[]`));
  return `unnest(${arrays.join(', ')}) v (${names})`;
}

const id: Input<Entity> = ['uuid', (entity) => entity.id];

/** A blob's bytes must have been loaded. */
function input({ type, end, slot }: Column): Input<Entity> {
  if (end) return ['uuid', (entity) => entity.referencedId(end)];
  return [
    columnType(type),
    ({ values: { [slot]: value = null } }) =>
      encode(value instanceof BlobContent ? value.bytes : value, type),
  ];
}

export function insertRows(
  parameters: Parameters,
  table: Table,
  entities: readonly Entity[],
): string {
  const names = [idColumn, createdColumn, ...table.columns.map(({ name }) => quoteName(name))];
  const inputs: Input<Entity>[] = [
    id,
    ['timestamp', ({ created }) => created],
    ...table.columns.map(input),
  ];
  return `INSERT INTO ${table.name} (${names.join(', ')}) SELECT * FROM ${relation(parameters, entities, inputs)}`;
}

/**
 * A visible row whose writer is still in progress is this transaction's own, perhaps by way of a
 * savepoint. `xmin` has only the low 32 bits of the writer's id, so the rest are taken from ours.
 */
const ownId = 'pg_current_xact_id()::text::bigint';
const writerId = `(${ownId} + (t.xmin::text::bigint - ${ownId})::bit(32)::int)::text::xid8`;

/** Whether row `t` is still the version that was read, or has only been changed by this transaction. */
export function isUnchanged(version: string): string {
  return `CASE WHEN ${version} IS NULL OR t.xmin = ${version} THEN true ELSE pg_xact_status(${writerId}) = 'in progress' END`;
}

/** Skips a row that someone else has changed. The caller sees that from the count of rows. */
export function updateRows(
  parameters: Parameters,
  table: Table,
  entities: readonly Entity[],
  columns: readonly Column[],
): string {
  const inputs: Input<Entity>[] = [id, ['xid', ({ version }) => version], ...columns.map(input)];
  const settings = columns.map(({ name }, position) => `${quoteName(name)} = v.c${position + 2}`);
  return (
    `UPDATE ${table.name} t SET ${settings.join(', ')} FROM ${relation(parameters, entities, inputs)} ` +
    `WHERE t.${idColumn} = v.c0 AND ${isUnchanged('v.c1')}`
  );
}

export function clearColumn(
  parameters: Parameters,
  table: Table,
  entities: readonly Entity[],
  column: Column,
) {
  const rows = relation(parameters, entities, [id]);
  return `UPDATE ${table.name} t SET ${quoteName(column.name)} = NULL FROM ${rows} WHERE t.${idColumn} = v.c0`;
}

/**
 * The subquery hides the ids from the planner, which then always uses the primary key. If it saw
 * thousands, it would weigh each one, and might read the whole table again for every batch of a loop.
 */
export function deleteRows(
  parameters: Parameters,
  table: Table,
  entities: readonly Entity[],
): string {
  const ids = parameters.add(
    entities.map((entity) => entity.id),
    'uuid[]',
  );
  return `DELETE FROM ${table.name} WHERE ${idColumn} = ANY((SELECT ${ids})::uuid[])`;
}

/** The changes are all of one kind. */
export function writeLinks(
  parameters: Parameters,
  schema: string,
  { storage }: End,
  changes: readonly LinkChange[],
): string {
  if (storage.kind !== 'link-table') throw new Error('Only a many-to-many relationship has links');
  const table = qualifiedName(schema, storage.table);
  const [own, target] = [quoteName(storage.ownColumn), quoteName(storage.targetColumn)];
  const pair: Input<LinkChange>[] = [
    ['uuid', ({ owner }) => owner.id],
    ['uuid', ({ partner }) => partner.id],
  ];
  if (!changes[0]?.linked) {
    return `DELETE FROM ${table} t USING ${relation(parameters, changes, pair)} WHERE t.${own} = v.c0 AND t.${target} = v.c1`;
  }
  const rows = relation(parameters, changes, [...pair, ['timestamp', () => nextStamp()]]);
  return `INSERT INTO ${table} (${own}, ${target}, ${createdColumn}) SELECT * FROM ${rows} ON CONFLICT DO NOTHING`;
}
