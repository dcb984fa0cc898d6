/** What the result of a selector depends on. */
import type { Selector } from '../../model/index.ts';
import type { Shape } from '../entities/shape.ts';
import type { SelectorContext } from './context.ts';
import type { RowOrder } from './to-sql.ts';

/** The types whose tables the query reads. */
export function shapesRead(
  shape: Shape,
  selector: Selector,
  order: readonly RowOrder[] = [],
): Shape[] {
  const joined = order.flatMap(({ via = [] }) => {
    let current = shape;
    return via.flatMap((step) =>
      shapesRead((current = current.end(step.relationship).target), step.selector),
    );
  });
  return [shape, ...partnersRead(shape, selector), ...joined];
}

/** The other types that the selector looks at. It looks at none if each row alone decides. */
export function partnersRead(shape: Shape, selector: Selector): Shape[] {
  switch (selector.kind) {
    case 'and':
    case 'or':
      return selector.operands.flatMap((operand) => partnersRead(shape, operand));
    case 'not':
      return partnersRead(shape, selector.operand);
    case 'related': {
      const { refers, target } = shape.end(selector.relationship);
      return refers ? [] : [target];
    }
    case 'through':
      return shapesRead(shape.end(selector.relationship).target, selector.operand);
    default:
      return [];
  }
}

/** It increases with every change that may alter the result, and that cannot be followed in memory. */
export function countUntrackedChanges(
  context: SelectorContext,
  shape: Shape,
  selector: Selector,
): number {
  const { work } = context;
  return (
    work.rawCount + work.journal(shape).dropped + changesOutsideJournal(context, shape, selector)
  );
}

/** Counts the changes that can alter what a selector matches, and that its journal does not list. */
function changesOutsideJournal(context: SelectorContext, shape: Shape, selector: Selector): number {
  const { work, tables } = context;
  if (tables.of(shape).isView) return work.changeCount;
  switch (selector.kind) {
    case 'and':
    case 'or':
      return selector.operands.reduce(
        (sum, operand) => sum + changesOutsideJournal(context, shape, operand),
        0,
      );
    case 'not':
      return changesOutsideJournal(context, shape, selector.operand);
    case 'related': {
      const { target, refers, storage } = shape.end(selector.relationship);
      if (!refers && tables.of(target).isView) return work.changeCount;
      const { deletions, relinkings } = work.journal(target);
      return storage.kind === 'target-column' ? deletions + relinkings : deletions;
    }
    case 'through': {
      const { target } = shape.end(selector.relationship);
      return work.journal(target).mark() + changesOutsideJournal(context, target, selector.operand);
    }
    default:
      return 0;
  }
}
