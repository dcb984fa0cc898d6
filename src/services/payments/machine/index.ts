/**
 * The life of a payment as one pure function, which is the same for every driver. Events may be
 * lost, late, repeated or out of order, and it keeps three invariants whatever comes:
 *
 * 1. It makes a payment `Manual` only when no request of ours can have moved the money, or still can.
 * 2. It sends a second request only if the first was not taken, or the provider detects a repeat.
 * 3. A success always ends in `Confirmed`, even after `Manual`.
 */
import type { Payment, Route } from '../payment.ts';
import { answered, settled } from './answers.ts';
import { accepted, failed, sending } from './attempts.ts';
import { Draft } from './draft.ts';
import type { PaymentEvent, Step } from './events.ts';

export { isDue } from './attempts.ts';
export type { Answer, Attempt, Concern, Effect, PaymentEvent, Step } from './events.ts';

export function step(before: Payment, event: PaymentEvent): Step {
  const draft = new Draft(before);
  switch (event.kind) {
    case 'routed':
      routed(draft, event.route);
      break;
    case 'sending':
      sending(draft, event.attempt, event.at);
      break;
    case 'accepted':
      accepted(draft, event.attempt, event.commId);
      break;
    case 'failed':
      failed(draft, event);
      break;
    case 'answered':
      answered(draft, event);
      break;
    case 'prompted':
      if (before.status !== 'Confirmed') draft.ask({ kind: 'check' });
      break;
    case 'settled':
      settled(draft, event.answer);
      break;
  }
  const { payment, updates, effects } = draft;
  return { payment, updates, effects };
}

function routed(draft: Draft, route: Route | string): void {
  if (draft.payment.status !== 'Pending') return;
  draft.enter('Registered', 'The payment is being processed.');
  if (typeof route === 'string') {
    draft.enter('Failed_Validation', route);
    return;
  }
  draft.change({ route });
  draft.enter('Promise_To_Pay', `It goes through the account "${route.account}".`);
  draft.ask({ kind: 'submit', attempt: 1, held: 0, isHeld: false });
}
