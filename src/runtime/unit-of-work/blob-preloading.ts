/** Loads bytes ahead of a write, where they could not be fetched afterwards or are sure to be wanted. */
import { idColumn } from '../../model/index.ts';
import { Collection } from '../entities/collection.ts';
import type { Entity } from '../entities/entity.ts';
import type { Shape } from '../entities/shape.ts';
import { BlobContent } from '../values/blob.ts';
import { loadRemainingBytes } from './blob-loading.ts';
import type { UnitOfWorkContext } from './context.ts';

const hasBlobs = ({ fields }: Shape) => fields.some(({ type }) => type.kind === 'blob');

function unloadedIn({ values }: Entity): BlobContent[] {
  return values.filter(
    (value): value is BlobContent => value instanceof BlobContent && !Buffer.isBuffer(value.bytes),
  );
}

/** Runs before rows are deleted. Bytes that it skips can still be read on another connection. */
export async function preloadForDeletion(
  context: UnitOfWorkContext,
  deleted: Iterable<Entity>,
): Promise<void> {
  const withFiles = [...deleted].filter((entity) => unloadedIn(entity).length > 0);
  if (withFiles.length === 0) return;
  const held = heldByVariables(context);
  const uncommitted = await uncommittedIds(context, withFiles);
  const wanted = withFiles.filter((entity) => held.has(entity) || uncommitted.has(entity.id));
  await loadRemainingBytes(context, wanted.flatMap(unloadedIn));
}

/** Runs before raw SQL, which may overwrite any file that the program has taken out of its object. */
export async function preloadForRawSql(context: UnitOfWorkContext): Promise<void> {
  const entities = context.work
    .loadedShapes()
    .filter(hasBlobs)
    .flatMap((shape) => [...context.work.identityMap(shape).values()]);
  await loadRemainingBytes(
    context,
    entities.flatMap(unloadedIn).filter(({ taken }) => taken),
  );
}

/** A page keeps these with their files, and loading them now spares it a second connection. */
function heldByVariables({ variables }: UnitOfWorkContext): Set<unknown> {
  return new Set(
    variables.flatMap((value): readonly unknown[] =>
      value instanceof Collection && value.source.kind === 'list' ? value.source.items : [value],
    ),
  );
}

/** No other connection can see a file that raw SQL has written in this transaction. */
async function uncommittedIds(
  context: UnitOfWorkContext,
  entities: readonly Entity[],
): Promise<Set<unknown>> {
  const found = new Set<unknown>();
  if (context.work.rawCount === 0) return found;
  for (const shape of new Set(entities.map((entity) => entity.shape))) {
    // Unlike a comparison with the transaction's own id, `age` also covers its subtransactions.
    const { rows } = await context.session.run({
      text: `SELECT ${idColumn} FROM ${context.tables.of(shape).name} WHERE ${idColumn} = ANY($1::uuid[]) AND age(xmin) <= 0`,
      values: [entities.flatMap((entity) => (entity.shape === shape ? entity.id : []))],
    });
    for (const [id] of rows) found.add(id);
  }
  return found;
}
