/**
 * The attempts to instruct the provider. The intent to send is a step of its own, which is
 * committed before the request, so that a crash cannot hide it.
 */
import { awaitsInstruction, type Payment, reissuesOf } from '../payment.ts';
import type { Draft } from './draft.ts';
import type { Attempt, FailedAttempt } from './events.ts';

export const acceptance = 'The provider has accepted the request.';

/** A job that is run again finds that its attempt has ended. */
export function isDue(payment: Payment, attempt: number): boolean {
  return awaitsInstruction(payment) && payment.attempts === attempt - 1;
}

function mayRepeat({ inDoubtSince }: Payment, { deduplicationSeconds }: Attempt, at: Date) {
  if (inDoubtSince === null || deduplicationSeconds === undefined) return true;
  const seconds = Math.max(0, at.getTime() - inDoubtSince.getTime()) / 1000;
  return seconds < deduplicationSeconds;
}

export function sending(draft: Draft, attempt: Attempt, at: Date): void {
  const { payment } = draft;
  if (!isDue(payment, attempt.number)) return;
  const unsent = { kind: 'failed', attempt, at, wasSent: false, remedy: undefined } as const;
  if (!mayRepeat(payment, attempt, at)) {
    const message = 'It is too late to repeat the request safely.';
    failed(draft, { ...unsent, verdict: 'refused', message });
  } else if (payment.sendingSince) {
    const message = 'The server stopped while it was instructing the provider.';
    failed(draft, { ...unsent, verdict: 'unknown', message });
  } else {
    draft.change({ sendingSince: at });
    draft.ask({ kind: 'send' });
  }
}

/** The provider's callback may have come first, and the payment then has its result already. */
export function accepted(draft: Draft, attempt: Attempt, commId: string): void {
  const { payment } = draft;
  if (attempt.reissues !== reissuesOf(payment)) return;
  draft.change({
    commId: payment.commId ?? commId,
    attempts: payment.attempts + 1,
    sendingSince: null,
  });
  // A fault that has caused a reissue came by callback, so an acknowledgement does not disprove it.
  if (attempt.held > 0 && attempt.reissues === 0)
    draft.ask({ kind: 'mended', concern: 'instruct' });
  if (!awaitsInstruction(payment)) return;
  draft.enter('Instructed', acceptance);
  draft.ask({ kind: 'poll', round: 1, isHeld: false });
}

export function failed(draft: Draft, event: FailedAttempt): void {
  const { attempt, at, wasSent, verdict, message, remedy } = event;
  if (!isDue(draft.payment, attempt.number)) return;
  const { sendingSince, inDoubtSince } = draft.payment;
  // If another run of this job sent the request, its outcome is unknown, whatever error this run had.
  const isUnknown = verdict === 'unknown' || !wasSent;
  draft.change({
    attempts: attempt.number,
    sendingSince: null,
    inDoubtSince: inDoubtSince ?? (isUnknown ? sendingSince : null),
  });

  const isSafe = mayRepeat(draft.payment, attempt, at);
  const { number, held, limit } = attempt;
  if (isSafe && remedy !== undefined) {
    hold(draft, message, remedy, held + 1);
  } else if (isSafe && verdict !== 'refused' && number - held < limit) {
    draft.enter('DEFERRED', `${message} It will be tried again.`);
    draft.ask({ kind: 'submit', attempt: number + 1, held, isHeld: false });
  } else if (draft.payment.inDoubtSince) {
    draft.enter('DEFERRED', `${message} The payment may have been made, so it is not sent again.`);
    draft.ask({ kind: 'poll', round: 1, isHeld: false });
  } else {
    draft.enter('Manual', `${message} Nothing was paid.`);
  }
}

export function hold(draft: Draft, problem: string, remedy: string, held: number): void {
  draft.enter('DEFERRED', `${problem} It waits until the operator has mended that.`);
  draft.ask({ kind: 'fault', concern: 'instruct', problem, remedy });
  draft.ask({ kind: 'submit', attempt: draft.payment.attempts + 1, held, isHeld: true });
}
