import { idColumn } from '../../model/index.ts';
import { assertMayRead } from '../entities/access.ts';
import type { Entity } from '../entities/entity.ts';
import type { Shape } from '../entities/shape.ts';
import { andThen, type MaybePromise } from '../maybe-promise.ts';
import type { Row } from '../sql/statement.ts';
import { selectByIds } from '../sql/tables.ts';
import { hydrate } from '../unit-of-work/hydration.ts';
import type { LifecycleContext } from './context.ts';
import { runDeferredWork } from './deferred-work.ts';
import { query } from './flush.ts';

export function findById(
  context: LifecycleContext,
  shape: Shape,
  id: string,
): MaybePromise<Entity | null> {
  return andThen(runDeferredWork(context), () => {
    const known = context.work.identityMap(shape).get(id);
    // A test can change its role, and so have an object in memory that it may no longer read.
    if (known && id !== context.actor.user?.id) assertMayRead(context.actor, shape);
    return known ?? loadById(context, shape, id);
  });
}

async function loadById(
  context: LifecycleContext,
  shape: Shape,
  id: string,
): Promise<Entity | null> {
  const mayBatch = !context.work.hasPending && context.session.readsWithoutTransaction;
  const found = mayBatch ? await context.batches?.of(shape)?.read(id) : undefined;
  if (found) context.session.statementCount++;
  const row = found ? found.get(id) : await rowById(context, shape, id);
  return row ? (hydrate(context, shape, [row])[0] ?? null) : null;
}

async function rowById(
  context: LifecycleContext,
  shape: Shape,
  id: string,
): Promise<Row | undefined> {
  const { selectList, source } = context.tables.of(shape);
  const text = `SELECT ${selectList} FROM ${source} t WHERE t.${idColumn} = $1::uuid`;
  return (await query(context, [shape], { text, values: [id] }))[0];
}

/** The stored objects with these ids, by id, in one statement at most. */
export async function findByIds(
  context: LifecycleContext,
  shape: Shape,
  ids: Iterable<string>,
): Promise<Map<string, Entity>> {
  const found = new Map<string, Entity>();
  const missing: string[] = [];
  for (const id of new Set(ids)) {
    const known = context.work.identityMap(shape).get(id);
    if (known) found.set(id, known);
    else missing.push(id);
  }
  if (missing.length > 0) {
    for (const entity of hydrate(context, shape, await rowsByIds(context, shape, missing)))
      found.set(entity.id, entity);
  }
  return found;
}

export function rowsByIds(
  context: LifecycleContext,
  shape: Shape,
  ids: readonly string[],
): Promise<Row[]> {
  return query(context, [shape], selectByIds(context.tables.of(shape), ids));
}
