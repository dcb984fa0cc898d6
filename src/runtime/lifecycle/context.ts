/**
 * The lifecycle of an object: what loading, assigning, linking, saving and deleting it do, with its
 * validators and triggers. docs/saving.md states the rules that this layer keeps.
 */
import type { AppFunction } from '../../model/index.ts';
import type { Entity } from '../entities/entity.ts';
import type { Alert } from '../messages/alert.ts';
import type { MessageContext } from '../messages/context.ts';
import type { UnitOfWorkContext } from '../unit-of-work/context.ts';
import type { Blob } from '../values/blob.ts';

export interface LifecycleContext extends UnitOfWorkContext, MessageContext {
  /** How many `try` blocks have been entered since the innermost savepoint was opened. */
  openTries: number;
  readonly alerts: Alert[];
  readonly downloads: Blob[];
  callTrigger(trigger: AppFunction, given: readonly Entity[]): Promise<void>;
}
