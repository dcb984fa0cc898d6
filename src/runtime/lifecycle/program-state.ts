/** Records for an undo point what the program changes without going through the undo log. */
import type { Value } from '../entities/value.ts';
import type { UndoPoint } from '../unit-of-work/undo-points.ts';
import type { LifecycleContext } from './context.ts';

export function takeUndoPoint(context: LifecycleContext): UndoPoint {
  const point = context.work.undoPoints.take();
  context.undo.keepContents(context.variables);
  context.undo.keepContents(context.alerts);
  context.undo.keepContents(context.downloads);
  return point;
}

/**
 * Stands for a function's locals, by their indices. A closure that set the locals themselves would
 * move them to the heap, and so slow the code outside the `try` block too.
 */
export interface Locals {
  /** The values that undoing has given back, which emitted code takes at the end of the block. */
  restored?: Value[];
  /** The period in which each was last recorded. */
  periods?: number[];
}

/** Emitted code passes each value that a `try` block assigns to a local through this. */
export function noteLocal(
  context: LifecycleContext,
  locals: Locals,
  index: number,
  value: Value,
  former: Value,
): Value {
  if (context.work.undoPoints.isRecording) recordLocal(context, locals, index, former);
  return value;
}

function recordLocal(context: LifecycleContext, locals: Locals, index: number, former: Value) {
  const { period } = context.work.undoPoints;
  if (locals.periods?.[index] === period) return;
  (locals.periods ??= [])[index] = period;
  context.undo.steps?.push(() => ((locals.restored ??= [])[index] = former));
}
