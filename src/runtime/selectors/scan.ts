/** Reads a selection for a loop that only looks at some attributes of each object, in bounded memory. */
import { idColumn, quoteName } from '../../model/index.ts';
import { assertMayRead } from '../entities/access.ts';
import type { Selection } from '../entities/collection.ts';
import { Entity, type Slot } from '../entities/entity.ts';
import type { Shape } from '../entities/shape.ts';
import { query } from '../lifecycle/flush.ts';
import { fetchInBatches } from '../sql/cursor.ts';
import { decode } from '../sql/encoding.ts';
import { Parameters, type Row } from '../sql/statement.ts';
import type { SelectorContext } from './context.ts';
import { shapesRead } from './dependencies.ts';
import { selectMatching } from './to-sql.ts';

/** What the loop does with each object. */
export interface ScanPlan {
  /** Of the attributes that it reads. */
  readonly slots: readonly number[];
  readonly deletes: boolean;
}

/** Stands in for an object. Emitted code reads an attribute from either in the same way. */
export type ScannedObject = Pick<Entity, 'values'>;

/** A result this small is read with one statement, where a cursor takes three. */
const smallResult = 1_000;
const batchSize = 10_000;

export function mayScan(
  { mayReorder, tables, session }: SelectorContext,
  shape: Shape,
  { deletes }: ScanPlan,
): boolean {
  if (!mayReorder || tables.of(shape).hasSideEffects) return false;
  // A trigger may read any attribute, and a read-committed deletion checks the row's version.
  const { beforeDelete, afterDelete } = shape.triggers;
  return !deletes || (!(beforeDelete ?? afterDelete) && session.isolation === 'serializable');
}

export async function* scanSelection(
  context: SelectorContext,
  shape: Shape,
  { selector, order }: Selection,
  { slots, deletes }: ScanPlan,
): AsyncGenerator<ScannedObject[]> {
  assertMayRead(context.actor, shape);
  const { tables, session, work } = context;
  const columns = tables.of(shape).columns.filter(({ slot }) => slots.includes(slot));
  const fill = (object: ScannedObject, row: Row) => {
    columns.forEach(({ slot, type }, position) => {
      const text = row[position] ?? null;
      object.values[slot] = text === null ? null : decode(text, type);
    });
    return object;
  };
  const objectOf = (row: Row): ScannedObject => {
    if (!deletes) return fill({ values: new Array<Slot>(shape.fields.length) }, row);
    // This object lacks most of its values, so it is kept out of the identity map.
    const partial = new Entity(shape, row.at(-1) ?? undefined);
    partial.stored = true;
    return work.identityMap(shape).get(partial.id) ?? fill(partial, row);
  };
  const parameters = new Parameters();
  const names = [...columns.map(({ name }) => quoteName(name)), ...(deletes ? [idColumn] : [])];
  const selectList = names.map((name) => `t.${name}`).join(', ');
  const text = selectMatching(selector, order, { tables, shape, parameters }, false, selectList);

  const start = parameters.statement(`${text} LIMIT ${smallResult + 1}`);
  const first = await query(context, shapesRead(shape, selector), start);
  const batches =
    first.length <= smallResult
      ? [first]
      : fetchInBatches(session, parameters.statement(text), {
          size: batchSize,
          readsAhead: !deletes,
        });
  for await (const rows of batches) yield rows.map(objectOf);
}
