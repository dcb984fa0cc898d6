/** Moves no money, and gives the outcome that the settings choose. */
import type { Payment, Result } from '../payment.ts';
import type { PaymentSettings } from '../settings.ts';
import type { Driver } from './driver.ts';

const commIdOf = ({ id }: Payment) => `sandbox-${id}`;

export function sandboxDriver({ outcome, delaySeconds }: PaymentSettings['sandbox']): Driver {
  return {
    deduplicationSeconds: Infinity,
    checkSeconds: delaySeconds,
    prepare: (payment) => Promise.resolve(() => Promise.resolve(commIdOf(payment))),
    query: (payment) =>
      Promise.resolve(outcome === 'Instructed' ? 'pending' : sandboxResult(payment, outcome)),
  };
}

export function sandboxResult(payment: Payment, outcome: 'Confirmed' | 'Manual'): Result {
  const paid = outcome === 'Confirmed';
  const message = `The sandbox ${paid ? 'confirmed' : 'declined'} the payment. No money has moved.`;
  return { paid, message, commId: commIdOf(payment) };
}
