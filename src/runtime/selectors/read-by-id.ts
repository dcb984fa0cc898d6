import type { Selector } from '../../model/index.ts';
import type { Entity } from '../entities/entity.ts';
import type { Shape } from '../entities/shape.ts';
import { runDeferredWork } from '../lifecycle/deferred-work.ts';
import { findById } from '../lifecycle/load-by-id.ts';
import { andThen, type MaybePromise } from '../maybe-promise.ts';
import type { SelectorContext } from './context.ts';
import { prefetched } from './prefetch/index.ts';

/** A read by id that the program makes. In a loop it is answered in batches, like any other lookup. */
export function readById(
  context: SelectorContext,
  shape: Shape,
  id: string,
): MaybePromise<Entity | null> {
  const { work, session } = context;
  if (session.statementCount === 0 || work.identityMap(shape).has(id))
    return findById(context, shape, id);
  const type = { kind: 'uuid' } as const;
  const selector: Selector = { kind: 'compare', attribute: '_id', operator: '=', value: id, type };
  return andThen(runDeferredWork(context), () =>
    andThen(
      prefetched(context, shape, { kind: 'selection', selector, order: [] }, 'one'),
      (found) => (Array.isArray(found) ? (found[0] ?? null) : findById(context, shape, id)),
    ),
  );
}
