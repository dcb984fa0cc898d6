import type { Shape } from '../entities/shape.ts';
import { andThen, type MaybePromise } from '../maybe-promise.ts';
import type { Row, Statement } from '../sql/statement.ts';
import { writeChanges, writeChangesBehind } from '../unit-of-work/write-changes.ts';
import type { LifecycleContext } from './context.ts';
import { runAllDeferredWork, runDeferredWork } from './deferred-work.ts';

/** Brings the database up to date with the program, so that a query sees its writes. */
export async function flush(context: LifecycleContext): Promise<void> {
  await runDeferredWork(context);
  await writeChanges(context, false);
}

/** Like `flush`, but it need not wait for PostgreSQL. The next statement does, and throws any error. */
export async function flushBehind(context: LifecycleContext): Promise<void> {
  await runDeferredWork(context);
  await writeChangesBehind(context);
}

/** The flush after the program has returned. It also saves the objects that lack a `save()`. */
export async function finalFlush(context: LifecycleContext): Promise<void> {
  await runAllDeferredWork(context);
  await writeChanges(context, false);
}

/** Like `flush`, but leaves the changes pending if they cannot matter to a query of these types. */
export function flushFor(context: LifecycleContext, read: readonly Shape[]): MaybePromise<void> {
  return andThen(runDeferredWork(context), () =>
    context.work.hasPending && !mayWait(context, read) ? writeChanges(context, false) : undefined,
  );
}

function mayWait({ mayReorder, tables, work }: LifecycleContext, read: readonly Shape[]): boolean {
  const { written, deletes, links } = work.pending;
  if (!mayReorder || deletes.size + links.size > 0) return false;
  if (read.some((shape) => written.has(shape) || tables.of(shape).isView)) return false;
  for (const [shape, slots] of written) {
    const { hasSideEffects, constrainedSlots } = tables.of(shape);
    // The database must see each state of a constrained column that it would otherwise have seen.
    if (hasSideEffects || constrainedSlots.some((slot) => slots.has(slot))) return false;
  }
  return true;
}

/** Runs a query of these types, which sees everything that the program has done. */
export async function query(
  context: LifecycleContext,
  read: readonly Shape[],
  statement: Statement,
): Promise<Row[]> {
  await flushFor(context, read);
  return (await context.session.run(statement)).rows;
}
