import type { Element } from '../../design/design.ts';

/** How the elements of one container bear on each other, which does not change from row to row. */
export interface Arrangement<T> {
  readonly fromTop: readonly T[];
  /** The elements that each one pushes down when it grows or moves. */
  readonly floatingBelow: ReadonlyMap<T, readonly T[]>;
  readonly stretching: readonly T[];
  readonly anchored: readonly T[];
  readonly removable: readonly T[];
  /** The lower edge of the lowest element. */
  readonly lowest: number;
  readonly hasReprints: boolean;
}

export function arrangementOf<T extends { readonly element: Element }>(
  items: readonly T[],
): Arrangement<T> {
  const fromTop = items.toSorted((a, b) => a.element.y - b.element.y);
  const where = (test: (element: Element) => boolean) =>
    fromTop.filter(({ element }) => test(element));
  const floatingBelow = new Map<T, T[]>();
  for (const [index, item] of fromTop.entries()) {
    const below = fromTop.slice(index + 1).filter(({ element }) => pushes(item.element, element));
    if (below.length > 0) floatingBelow.set(item, below);
  }
  return {
    fromTop,
    floatingBelow,
    stretching: where(({ stretch }) => stretch !== 'none'),
    anchored: where(({ position }) => position === 'bottom'),
    removable: where(({ removesBlankLine }) => removesBlankLine),
    lowest: items.reduce((low, { element }) => Math.max(low, element.y + element.height), 0),
    hasReprints: items.some(({ element }) => element.printsOnOverflow),
  };
}

function pushes(upper: Element, lower: Element): boolean {
  const gives = lower.position === 'float' || (upper.kind === 'break' && lower.position === 'top');
  const overlaps = upper.x < lower.x + lower.width && lower.x < upper.x + upper.width;
  return gives && overlaps && upper.y + upper.height <= lower.y;
}
