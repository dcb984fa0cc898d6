/** Reads a selection in bounded memory, for a loop that is done with each object when its turn ends. */
import { idColumn, quoteName } from '../../model/index.ts';
import { assertMayRead } from '../entities/access.ts';
import type { Selection } from '../entities/collection.ts';
import { Entity, type Slot } from '../entities/entity.ts';
import type { Shape } from '../entities/shape.ts';
import { flush, flushBehind, query } from '../lifecycle/flush.ts';
import { fetchInBatches } from '../sql/cursor.ts';
import { decode } from '../sql/encoding.ts';
import { Parameters, type Row } from '../sql/statement.ts';
import type { Column } from '../sql/tables.ts';
import { hydrateUngrouped } from '../unit-of-work/hydration.ts';
import type { SelectorContext } from './context.ts';
import { shapesRead } from './dependencies.ts';
import { selectMatching } from './to-sql.ts';

/** What the loop does with each object. */
export interface ScanPlan {
  /** The slots of the attributes that it reads or assigns, and of those that it assigns. */
  readonly used: readonly number[];
  readonly assigned: readonly number[];
  readonly saves: boolean;
  readonly deletes: boolean;
}

/** Stands in for an object. Emitted code reads an attribute from either in the same way. */
export type ScannedObject = Pick<Entity, 'values'>;

interface RowReader {
  readonly selectList: string;
  read(rows: readonly Row[]): Iterable<ScannedObject>;
  /** Called when the loop has been through what was last read, and those changes are sent. */
  release?(): void;
}

/** A result this small is read with one statement, where a cursor takes three. */
const smallResult = 1_000;
const batchSize = 10_000;

const updates = ({ assigned, saves }: ScanPlan) => saves || assigned.length > 0;

/** A scan writes after each batch, so nothing may depend on when the changes are written. */
export function mayScan(
  { mayReorder, tables, session }: SelectorContext,
  shape: Shape,
  plan: ScanPlan,
): boolean {
  const { hasSideEffects, constrainedSlots } = tables.of(shape);
  if (!mayReorder || hasSideEffects) return false;
  if (updates(plan)) {
    if (shape.hasUpdateTriggers || constrainedSlots.some((slot) => plan.assigned.includes(slot)))
      return false;
    // The cursor would go on showing a reference to an object that an earlier batch has deleted.
    if (plan.deletes && shape.foreignKeys.some(({ target }) => target === shape)) return false;
  }
  // A trigger may read any attribute, and a read-committed deletion checks the row's version.
  const { beforeDelete, afterDelete } = shape.triggers;
  return !plan.deletes || (!(beforeDelete ?? afterDelete) && session.isolation === 'serializable');
}

export async function* scanSelection(
  context: SelectorContext,
  shape: Shape,
  { selector, order }: Selection,
  plan: ScanPlan,
): AsyncGenerator<Iterable<ScannedObject>> {
  assertMayRead(context.actor, shape);
  const { tables, session } = context;
  const reader = updates(plan) ? wholeObjects(context, shape) : usedColumns(context, shape, plan);
  const parameters = new Parameters();
  const scope = { tables, shape, parameters };
  const text = selectMatching(selector, order, scope, false, reader.selectList);

  const start = parameters.statement(`${text} LIMIT ${smallResult + 1}`);
  const first = await query(context, shapesRead(shape, selector), start);
  if (first.length <= smallResult) {
    yield reader.read(first);
    return;
  }
  const writes = updates(plan) || plan.deletes;
  const options = { size: batchSize, readsAhead: !writes };
  for await (const rows of fetchInBatches(session, parameters.statement(text), options)) {
    // These rows were fetched first, so that PostgreSQL writes the last batch while the loop has them.
    if (writes) await flushBehind(context);
    reader.release?.();
    yield reader.read(rows);
  }
  if (writes) await flush(context);
  reader.release?.();
}

/** If the loop is left halfway, the objects of that batch stay in the unit of work like any others. */
function wholeObjects(context: SelectorContext, shape: Shape): RowReader {
  const { work, tables } = context;
  let added: string[] = [];
  return {
    selectList: tables.of(shape).selectList,
    read(rows) {
      const known = work.identityMap(shape);
      added = rows.map(([id]) => id ?? '').filter((id) => !known.has(id));
      return hydrateUngrouped(context, shape, rows);
    },
    release: () => work.evict(shape, added),
  };
}

function usedColumns(
  { work, tables }: SelectorContext,
  shape: Shape,
  { used, deletes }: ScanPlan,
): RowReader {
  const columns = tables.of(shape).columns.filter(({ slot }) => used.includes(slot));
  const names = [...columns.map(({ name }) => quoteName(name)), ...(deletes ? [idColumn] : [])];
  return {
    selectList: names.map((name) => `t.${name}`).join(', '),
    read(rows) {
      const decoded = columns.map((column, position) => decodeColumn(rows, column, position));
      if (!deletes) return throughOneObject(decoded, rows.length);
      const known = work.identityMap(shape);
      return rows.map((row, index) => {
        // This object lacks most of its values, so it is kept out of the identity map.
        const partial = new Entity(shape, row.at(-1) ?? undefined);
        partial.stored = true;
        return known.get(partial.id) ?? fill(partial, decoded, index);
      });
    },
    release: deletes ? () => work.evict(shape, []) : undefined,
  };
}

/** The values of one attribute in a batch of rows. */
interface DecodedColumn {
  readonly slot: number;
  readonly values: readonly Slot[];
}

function decodeColumn(
  rows: readonly Row[],
  { slot, type }: Column,
  position: number,
): DecodedColumn {
  const values = rows.map((row) => {
    const text = row[position] ?? null;
    return text === null ? null : decode(text, type);
  });
  return { slot, values };
}

/** A loop that only reads keeps no object from one turn to the next, so one can show every row. */
function* throughOneObject(
  columns: readonly DecodedColumn[],
  rowCount: number,
): Generator<ScannedObject> {
  const object: ScannedObject = { values: [] };
  for (let index = 0; index < rowCount; index++) yield fill(object, columns, index);
}

function fill(
  object: ScannedObject,
  columns: readonly DecodedColumn[],
  index: number,
): ScannedObject {
  for (const { slot, values } of columns) object.values[slot] = values[index] ?? null;
  return object;
}
