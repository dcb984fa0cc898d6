/**
 * The life of a payment as one pure function, which is the same for every driver. Events may be
 * lost, late, repeated or out of order, and it keeps three invariants whatever comes:
 *
 * 1. It makes a payment `Manual` only when no request of ours can have moved the money, or still can.
 * 2. It sends a second request only if the first was not taken, or the provider detects a repeat.
 * 3. A success always ends in `Confirmed`, even after `Manual`.
 */
import type { Payment, Route } from '../payment.ts';
import { answered, end } from './answers.ts';
import { accepted, failed, sending } from './attempts.ts';
import { Draft } from './draft.ts';
import type { PaymentEvent, Step } from './events.ts';

export { isDue } from './attempts.ts';
export type { Answer, Attempt, Concern, Effect, PaymentEvent, Step } from './events.ts';

export function step(before: Payment, event: PaymentEvent): Step {
  const draft = new Draft(before);
  apply(draft, event);
  const { payment, updates, effects } = draft;
  return { payment, updates, effects };
}

function apply(draft: Draft, event: PaymentEvent): void {
  switch (event.kind) {
    case 'routed':
      return routed(draft, event.route);
    case 'sending':
      return sending(draft, event.attempt, event.at);
    case 'accepted':
      return accepted(draft, event.attempt, event.commId);
    case 'failed':
      return failed(draft, event);
    case 'answered':
      return answered(draft, event);
    case 'prompted':
      if (draft.payment.status !== 'Confirmed') draft.ask({ kind: 'check' });
      return;
    case 'settled':
      return end(draft, event.answer, event.answer.message);
  }
}

function routed(draft: Draft, route: Route | string): void {
  if (draft.payment.status !== 'Pending') return;
  draft.enter('Registered', 'The payment is being processed.');
  if (typeof route === 'string') return draft.enter('Failed_Validation', route);
  draft.change({ route });
  draft.enter('Promise_To_Pay', `It goes through the account "${route.account}".`);
  draft.ask({ kind: 'submit', attempt: 1, held: 0, isHeld: false });
}
