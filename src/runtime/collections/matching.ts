import type { Selector } from '../../model/index.ts';
import { after, type Eventually, inTurn } from '../eventually.ts';
import type { Context } from '../execution/context.ts';
import type { Entity } from '../objects/entity.ts';
import type { Shape } from '../objects/shape.ts';
import { loadSides } from '../persistence/navigation.ts';
import { listingEnds, testOf } from '../selectors/memory.ts';

/** Evaluates a selector in memory, after loading the links that it follows. */
export function filterMatching(
  x: Context,
  shape: Shape,
  selector: Selector,
  entities: readonly Entity[],
): Eventually<Entity[]> {
  const loading = inTurn(listingEnds(selector, shape), (end) => loadSides(x, entities, end));
  return after(loading, () => entities.filter(testOf(selector, shape)));
}
