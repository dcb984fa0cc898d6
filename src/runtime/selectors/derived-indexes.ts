/** What an object's derived indexes change in the wording of its queries. No result depends on it. */
import { keysOf, type Selector } from '../../model/index.ts';
import type { Shape } from '../entities/shape.ts';

export function isTextIndexed({ type: { indexNeeds = [] } }: Shape, attribute: string): boolean {
  return indexNeeds.some((need) =>
    keysOf(need).some(({ member, text }) => member === attribute && text === 'exact'),
  );
}

export function isSortIndexed(
  { type: { indexNeeds = [] } }: Shape,
  attribute: string,
  ignoreCase = false,
): boolean {
  const wanted = ignoreCase ? 'lower' : 'exact';
  return indexNeeds.some(({ order }) =>
    order.some(({ member, text }) => member === attribute && text === wanted),
  );
}

/** The members that a selector fixes to one value or a few, other than bools and enums. */
function fixedMembers(selector: Selector): string[] {
  switch (selector.kind) {
    case 'and':
      return selector.operands.flatMap(fixedMembers);
    case 'or': {
      const branches = selector.operands.map(fixedMembers);
      return branches.every(({ length }) => length > 0) ? branches.flat() : [];
    }
    case 'related':
      return selector.ids === 'any' ? [] : [selector.relationship];
    case 'compare':
    case 'in': {
      const isFlag = selector.type.kind === 'bool' || selector.type.kind === 'enum';
      const isRange = selector.kind === 'compare' && selector.operator !== '=';
      return isFlag || isRange ? [] : [selector.attribute];
    }
    default:
      return [];
  }
}

/**
 * The planner takes matching rows to be spread evenly, so for the first of them it would walk a
 * derived index of the natural order, and not read them all by their key. But the rows of one parent
 * are often saved together, and that walk may cross the whole table.
 */
export function avoidsNaturalIndex(selector: Selector, { type }: Shape): boolean {
  const natural = type.indexNeeds?.filter((need) => need.naturalOrder && need.order.length === 0);
  if (!natural?.some(({ equal }) => equal.length === 0)) return false;
  const fixed = fixedMembers(selector);
  const hasOwnIndex = natural.some(
    ({ equal }) => equal.length > 0 && equal.every(({ member }) => fixed.includes(member)),
  );
  return fixed.length > 0 && !hasOwnIndex;
}
