import type { Selector } from '../../model/index.ts';
import type { Entity } from '../entities/entity.ts';
import type { End, Shape } from '../entities/shape.ts';
import {
  loadReferences,
  loadPartnerList,
  loadPartnerLists,
  readOne,
} from '../lifecycle/lazy-loading.ts';
import { andThen, type MaybePromise, forEachInOrder } from '../maybe-promise.ts';
import type { SelectorContext } from './context.ts';
import { testOf } from './in-memory.ts';

/** Evaluates a selector in memory. */
export function filterMatching(
  context: SelectorContext,
  shape: Shape,
  selector: Selector,
  entities: readonly Entity[],
): MaybePromise<Entity[]> {
  return andThen(resolve(context, shape, selector, entities), (resolved) =>
    entities.filter(testOf(resolved, shape)),
  );
}

/** Loads the links that the selector follows, and replaces each `through` by the partners that pass. */
function resolve(
  context: SelectorContext,
  shape: Shape,
  selector: Selector,
  entities: readonly Entity[],
): MaybePromise<Selector> {
  switch (selector.kind) {
    case 'and':
    case 'or': {
      const operands: Selector[] = [];
      const resolving = forEachInOrder(selector.operands, (operand) =>
        andThen(resolve(context, shape, operand, entities), (resolved) => operands.push(resolved)),
      );
      return andThen(resolving, () => ({ ...selector, operands }));
    }
    case 'not':
      return andThen(resolve(context, shape, selector.operand, entities), (operand) => ({
        ...selector,
        operand,
      }));
    case 'related': {
      const end = shape.end(selector.relationship);
      if (end.refers) return selector;
      // A loop that changes one object at each turn gets here with each, and `loadPartnerList` notices that.
      const [only] = entities.length === 1 ? entities : [];
      const loading = only
        ? loadPartnerList(context, only.actual, end)
        : loadPartnerLists(context, entities, end);
      return andThen<unknown, Selector>(loading, () => selector);
    }
    case 'through':
      return resolveThrough(context, shape.end(selector.relationship), selector.operand, entities);
    default:
      return selector;
  }
}

async function resolveThrough(
  context: SelectorContext,
  end: End,
  operand: Selector,
  entities: readonly Entity[],
): Promise<Selector> {
  await (end.refers ? loadReferences : loadPartnerLists)(context, entities, end);
  const partners = new Set<Entity | null>();
  for (const entity of entities) partners.add(await readOne(context, entity, end));
  const passing = await filterMatching(
    context,
    end.target,
    operand,
    [...partners].filter((partner) => partner !== null),
  );
  return { kind: 'related', relationship: end.name, ids: passing.map(({ id }) => id) };
}
