/** Adds constraints as NOT VALID and validates them, and takes them back if the migration fails. */
import { expected } from '../../../model/index.ts';
import { change, exclusive, type Change } from '../../schema/change.ts';
import { dropElement } from '../../schema/ddl.ts';
import type { OnlineSession } from './session.ts';
import type { ConstraintStep } from './stages.ts';

/**
 * New writes must meet a constraint from the moment that it is added. So each is dropped again if
 * `then` or a validation fails, and the running release is left with the rules that it had.
 */
export async function withConstraints<T>(
  session: OnlineSession,
  steps: readonly ConstraintStep[],
  { beforeValidation, then }: { beforeValidation?: () => Promise<void>; then: () => Promise<T> },
): Promise<T> {
  const added: Change[] = [];
  try {
    for (const { add } of steps) {
      await session.apply([add]);
      added.push(add);
    }
    await beforeValidation?.();
    for (const { validate } of steps) await session.apply([validate]);
    return await then();
  } catch (error) {
    // What cannot be dropped now is dropped by the next run.
    for (const add of added) await undo(session, add).catch(() => undefined);
    throw error;
  }
}

async function undo(session: OnlineSession, { description, adds, tables: [table = ''] }: Change) {
  const statements = await dropElement(session.schema, table, expected(adds, 'a constraint'));
  await session.apply([change(`Undo "${description}"`, statements, exclusive(table))]);
}
