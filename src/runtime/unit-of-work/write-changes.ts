import type { Entity } from '../entities/entity.ts';
import type { Shape } from '../entities/shape.ts';
import { Parameters } from '../sql/statement.ts';
import type { Column, Table } from '../sql/tables.ts';
import {
  clearColumn,
  deleteRows,
  insertRows,
  updateRows,
  writeLinks,
} from '../sql/write-statements.ts';
import { BlobContent } from '../values/blob.ts';
import { loadBytes } from './blob-loading.ts';
import { preloadForDeletion } from './blob-preloading.ts';
import type { ChangeSet } from './change-set.ts';
import type { UnitOfWorkContext } from './context.ts';
import { byShape, lockIfUnchanged, Conflict } from './optimistic-locking.ts';

type Write = (parameters: Parameters) => string;

type AfterSending = 'wait' | 'commit' | 'continue';

/** Objects of one type whose changes are to the same columns. */
interface UpdateGroup {
  readonly table: Table;
  readonly columns: readonly Column[];
  readonly entities: Entity[];
}

/**
 * Writes what is pending. Updates, inserts and links go in one statement: foreign keys are checked
 * at its end, so that no order among them matters, and cycles work. If that statement is the
 * transaction's `last`, and no row's version has to be looked at, `COMMIT` is sent along with it.
 */
export function writeChanges(context: UnitOfWorkContext, last: boolean): Promise<void> {
  return writePending(context, last ? 'commit' : 'wait');
}

/** Like `writeChanges`, but the program goes on while PostgreSQL works, unless an answer is needed. */
export function writeChangesBehind(context: UnitOfWorkContext): Promise<void> {
  return writePending(context, 'continue');
}

async function writePending(context: UnitOfWorkContext, then: AfterSending): Promise<void> {
  if (!context.work.hasPending) return;
  context.session.willWrite();
  const lone = then === 'commit' && !context.session.begun && loneInsert(context.work.pending);
  if (lone && (await context.batches?.of(lone.shape)?.insert(lone))) {
    context.work.takePending();
    return;
  }
  await preloadForDeletion(context, context.work.pending.deletes);
  // This can fail with an error that the program catches, so the changes stay pending until after.
  await loadBytes(context, contentsToLoad(context.work.pending));
  const changes = context.work.takePending();
  const changedShapes = [...changes.written.keys(), ...byShape(changes.deletes).keys()];
  if (changedShapes.some((shape) => context.tables.of(shape).hasSideEffects))
    context.work.sideEffectCount++;
  const updated = [...changes.updates.keys()];
  const groups = updateGroups(context, changes);
  const first = writesThatFreeUniqueValues(context, changes, groups);
  if (first.length > 0) {
    // These write to rows without looking at their versions, so those are checked beforehand.
    await lockIfUnchanged(context, [...updated, ...changes.deletes]);
    for (const write of first) await run(context, [write], then === 'commit' ? 'wait' : then);
  }

  const updates = groups.map(
    ({ table, entities, columns }): Write =>
      (p) =>
        updateRows(p, table, entities, columns),
  );
  const writes = [...updates, ...insertsAndLinks(context, changes)];
  if (writes.length === 0) return;
  const checked = updated.filter(({ version }) => version !== null);
  const counts = await run(context, writes, checked.length > 0 ? 'wait' : then);
  const missed = groups.some(({ entities }, position) => counts[position] !== entities.length);
  if (missed && checked.length > 0) throw new Conflict(updated);
  for (const entity of checked) context.undo.assign(entity, 'version', null);
}

function loneInsert({ inserts, updates, deletes, links }: ChangeSet): Entity | undefined {
  const [first] = inserts;
  return inserts.size === 1 && updates.size + deletes.size + links.size === 0 ? first : undefined;
}

/** Gives the number of rows that each write changed, or nothing if it is not to wait for them. */
async function run(
  { session }: UnitOfWorkContext,
  writes: readonly Write[],
  then: AfterSending,
): Promise<number[]> {
  const parameters = new Parameters();
  const statement = parameters.statement(asOneStatement(writes.map((write) => write(parameters))));
  if (then === 'continue') return session.writeBehind(statement).then(() => []);
  const { rows, rowCount } = await session.write(statement, then === 'commit');
  return writes.length === 1 ? [rowCount ?? 0] : rows.flat().map(Number);
}

function asOneStatement(texts: readonly string[]): string {
  if (texts.length === 1) return texts.join('');
  const steps = texts.map((text, position) => `w${position} AS (${text} RETURNING 1)`);
  const counts = texts.map((_, position) => `(SELECT count(*) FROM w${position})`);
  return `WITH ${steps.join(', ')} SELECT ${counts.join(', ')}`;
}

function contentsToLoad({ inserts, updates, blobsToPreload }: ChangeSet): BlobContent[] {
  const contents = [...blobsToPreload];
  const consider = (value: unknown) => {
    if (value instanceof BlobContent) contents.push(value);
  };
  for (const { values } of inserts) values.forEach(consider);
  for (const [{ values }, slots] of updates) for (const slot of slots) consider(values[slot]);
  return contents;
}

function updateGroups(context: UnitOfWorkContext, { updates }: ChangeSet): UpdateGroup[] {
  const groups = new Map<string, UpdateGroup>();
  for (const [entity, slots] of updates) {
    const table = context.tables.of(entity.shape);
    const columns = table.columns.filter(({ slot }) => slots.has(slot));
    const key = `${table.name} ${columns.map(({ slot }) => slot).join()}`;
    const group = groups.get(key) ?? { table, columns, entities: [] };
    groups.set(key, group);
    group.entities.push(entity);
  }
  return [...groups.values()];
}

/** Unique constraints are checked row by row, so whatever gives up a unique value goes first. */
function writesThatFreeUniqueValues(
  context: UnitOfWorkContext,
  { deletes }: ChangeSet,
  groups: readonly UpdateGroup[],
): Write[] {
  const deletions = referrersFirst(byShape(deletes)).map(
    ([shape, entities]): Write =>
      (p) =>
        deleteRows(p, context.tables.of(shape), entities),
  );
  const releases = groups.flatMap(({ table, columns, entities }) =>
    columns
      .filter(({ end }) => end && !end.inverse.toMany)
      .map(
        (column): Write =>
          (p) =>
            clearColumn(p, table, entities, column),
      ),
  );
  return [...deletions, ...releases];
}

/** The other order would set references to null on the way, which a script's NOT NULL refuses. */
function referrersFirst(groups: Map<Shape, Entity[]>): [Shape, Entity[]][] {
  const ordered: [Shape, Entity[]][] = [];
  const place = (shape: Shape) => {
    const entities = groups.get(shape);
    if (!entities) return;
    groups.delete(shape);
    for (const end of shape.ends) if (end.stored && end.inverse.refers) place(end.target);
    ordered.push([shape, entities]);
  };
  for (const shape of groups.keys()) place(shape);
  return ordered;
}

function insertsAndLinks(context: UnitOfWorkContext, { inserts, links }: ChangeSet): Write[] {
  const writes = [...byShape(inserts)].map(
    ([shape, entities]): Write =>
      (p) =>
        insertRows(p, context.tables.of(shape), entities),
  );
  for (const [end, byPair] of links) {
    const current = [...byPair.values()].filter(
      ({ owner, partner }) => owner.stored && partner.stored,
    );
    for (const kind of [false, true]) {
      const changes = current.filter(({ linked }) => linked === kind);
      if (changes.length > 0)
        writes.push((p) => writeLinks(p, context.tables.schema, end, changes));
    }
  }
  return writes;
}
