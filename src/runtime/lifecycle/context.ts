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
  /**
   * Whether rows may be read before they are asked for, and writes put off past a query. That widens
   * the time in which another transaction can conflict, so it is only for work that can be run again.
   */
  readonly mayReorder: boolean;
  /** How many outbound calls have been begun. */
  readonly outboundCalls: number;
  readonly alerts: Alert[];
  readonly downloads: Blob[];
  callTrigger(trigger: AppFunction, given: readonly Entity[]): Promise<void>;
}
