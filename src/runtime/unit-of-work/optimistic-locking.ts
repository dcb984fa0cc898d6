import { idColumn } from '../../model/index.ts';
import type { Entity } from '../entities/entity.ts';
import type { Shape } from '../entities/shape.ts';
import { Parameters } from '../sql/statement.ts';
import { isUnchanged } from '../sql/write-statements.ts';
import type { UnitOfWorkContext } from './context.ts';

/** Another transaction has changed what this one read. `entities` may include the rows in question. */
export class Conflict extends Error {
  constructor(readonly entities: readonly Entity[]) {
    super('Another transaction changed the same object');
  }
}

export function byShape(entities: Iterable<Entity>): Map<Shape, Entity[]> {
  const groups = new Map<Shape, Entity[]>();
  for (const entity of entities) {
    const group = groups.get(entity.shape);
    if (group) group.push(entity);
    else groups.set(entity.shape, [entity]);
  }
  return groups;
}

/** Locks the objects' rows, in one order everywhere. Returns those that were as they were read. */
async function lock(
  context: UnitOfWorkContext,
  entities: Iterable<Entity>,
): Promise<Set<string | null | undefined>> {
  await context.session.begin();
  const unchanged = new Set<string | null | undefined>();
  for (const [shape, group] of [...byShape(entities)].sort(([a], [b]) =>
    a.name < b.name ? -1 : 1,
  )) {
    const parameters = new Parameters();
    const ids = parameters.add(
      group.map(({ id }) => id),
      'uuid[]',
    );
    const versions = parameters.add(
      group.map(({ version }) => version),
      'xid[]',
    );
    const { rows } = await context.session.run(
      parameters.statement(
        `SELECT t.${idColumn}, ${isUnchanged('v.version')} FROM ${context.tables.of(shape).name} t ` +
          `JOIN unnest(${ids}, ${versions}) v (id, version) ON t.${idColumn} = v.id ` +
          `ORDER BY 1 FOR NO KEY UPDATE OF t`,
      ),
    );
    for (const [id, same] of rows) if (same === 't') unchanged.add(id);
  }
  return unchanged;
}

/** Makes sure that nobody else has changed the objects, or will. */
export async function lockIfUnchanged(
  context: UnitOfWorkContext,
  entities: readonly Entity[],
): Promise<void> {
  const unclaimed = entities.filter(({ version }) => version !== null);
  const unchanged = await lock(context, unclaimed);
  if (unclaimed.some(({ id }) => !unchanged.has(id))) throw new Conflict(unclaimed);
  for (const entity of unclaimed) context.undo.assign(entity, 'version', null);
}

/** Locks the rows that an earlier attempt lost, before they are read, so that this one cannot. */
export async function lockBeforeReading(
  context: UnitOfWorkContext,
  entities: readonly Entity[],
): Promise<void> {
  await lock(context, entities);
  for (const { id } of entities) context.work.locked.add(id);
}
