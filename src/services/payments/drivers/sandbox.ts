/** Moves no money, and gives the outcome that the settings choose. */
import type { Answer } from '../machine/index.ts';
import type { Payment } from '../payment.ts';
import type { PaymentSettings } from '../settings.ts';
import { type Driver, pending } from './driver.ts';

const commIdOf = ({ id }: Payment) => `sandbox-${id}`;

export function sandboxDriver({ outcome }: PaymentSettings['sandbox']): Driver {
  return {
    deduplicationSeconds: Infinity,
    prepare: (payment) => Promise.resolve(() => Promise.resolve(commIdOf(payment))),
    query: (payment) =>
      Promise.resolve(outcome === 'Instructed' ? pending : sandboxAnswer(payment, outcome)),
  };
}

export function sandboxAnswer(payment: Payment, outcome: 'Confirmed' | 'Manual'): Answer {
  const paid = outcome === 'Confirmed';
  const message = `The sandbox ${paid ? 'confirmed' : 'declined'} the payment. No money has moved.`;
  return { kind: paid ? 'paid' : 'unpaid', message, commId: commIdOf(payment) };
}
