/** What the provider's answers do to a payment. */
import {
  awaitsInstruction,
  isFinal,
  mayBeWithProvider,
  type Payment,
  reissuesOf,
} from '../payment.ts';
import { acceptance, hold } from './attempts.ts';
import type { Draft } from './draft.ts';
import type { Answer, Answered } from './events.ts';

const lastRound = 30;
/** Where the polls go on after a refusal that came by callback. By default it is an hour later. */
const roundAfterRefusal = 7;

export function answered(draft: Draft, event: Answered): void {
  const { payment } = draft;
  const { answer, reissues, round, byCallback } = event;
  const { kind, message, remedy } = answer;
  // Only a success matters once the payment has ended, or its request has been replaced.
  const isCurrent =
    !isFinal(payment) && reissues === reissuesOf(payment) && mayBeWithProvider(payment);
  if (kind === 'paid') confirm(draft, answer);
  else if (!isCurrent) return;
  else if (kind === 'rejected') reject(draft, answer);
  else if (kind === 'unanswered' && remedy !== undefined) {
    draft.ask({ kind: 'fault', concern: 'poll', problem: message, remedy });
    const next = round === undefined ? roundAfterRefusal : Math.min(round + 1, lastRound);
    if (round !== undefined || byCallback) draft.ask({ kind: 'poll', round: next, isHeld: true });
  } else {
    if (kind !== 'unanswered' && kind !== 'promised')
      draft.ask({ kind: 'mended', concern: 'poll' });
    if (kind === 'inconclusive') leaveOpen(draft, event);
    if (kind === 'unpaid' && remedy !== undefined)
      draft.ask({ kind: 'fault', concern: 'refusal', problem: message, remedy });
    if (kind === 'unpaid') end(draft, answer);
    else if (round !== undefined) pollAgain(draft, answer, round);
  }
}

function leaveOpen(draft: Draft, { answer, byCallback }: Answered): void {
  const problem = `${answer.message} It may still be made.`;
  const remedy =
    'If it stays open, look for it in the provider\'s statement, and run "helium payments settle".';
  draft.change({ message: problem });
  draft.ask({ kind: 'fault', concern: 'unclear-result', problem, remedy });
  if (byCallback) draft.ask({ kind: 'check' });
}

function pollAgain(draft: Draft, { kind, message }: Answer, round: number): void {
  const { status, sendingSince } = draft.payment;
  if (round < lastRound) {
    draft.ask({ kind: 'poll', round: round + 1, isHeld: false });
  } else if (kind === 'missing' && status === 'DEFERRED' && !sendingSince) {
    // Only now, when no request of ours can still be on its way.
    draft.enter('Manual', 'The provider never received the request. Nothing was paid.');
  } else {
    const said = kind === 'inconclusive' ? message : 'The provider has given no result.';
    draft.change({ message: `${said} Look for the payment in its statement.` });
  }
}

/**
 * An upper bound. Until there is doubt, only the last request can have been taken. A provider that
 * has refused the last as a duplicate gave no id for it, and the payment's own stands in its place.
 */
function requestsTaken({ id, commId, attempts, sendingSince, inDoubtSince }: Payment): number {
  if (inDoubtSince === null) return 1;
  return attempts + (sendingSince ? 1 : 0) - (commId === id ? 1 : 0);
}

function reject(draft: Draft, answer: Answer): void {
  const { payment } = draft;
  const { message, remedy } = answer;
  if (requestsTaken(payment) > 1) {
    draft.change({ message: `${message} Another request for it may still have been carried out.` });
    if (remedy !== undefined)
      draft.ask({ kind: 'fault', concern: 'instruct', problem: message, remedy });
    draft.ask({ kind: 'check' });
  } else if (remedy === undefined || !payment.route) {
    end(draft, answer);
  } else {
    // The only request has failed, and has used up its id. Counting an attempt ends any under way.
    const reissues = reissuesOf(payment) + 1;
    const attempts = payment.attempts + 1;
    const route = { ...payment.route, reissues };
    draft.change({ route, attempts, commId: null, sendingSince: null, inDoubtSince: null });
    hold(draft, message, remedy, attempts);
  }
}

function confirm(draft: Draft, answer: Answer): void {
  const { status, commId, receipt } = draft.payment;
  if (!isFinal(draft.payment)) {
    if (reissuesOf(draft.payment) > 0) draft.ask({ kind: 'mended', concern: 'instruct' });
    end(draft, answer);
    return;
  }
  // The reply to a status query may have had no receipt.
  draft.change({
    commId: commId ?? answer.commId ?? null,
    receipt: receipt ?? answer.receipt ?? null,
  });
  if (status === 'Manual') correct(draft, 'the provider has since said');
}

export function settled(draft: Draft, answer: Answer): void {
  if (draft.payment.status === 'Manual' && answer.kind === 'paid') {
    draft.change({ receipt: answer.receipt ?? draft.payment.receipt });
    correct(draft, 'an operator has since recorded');
  } else {
    end(draft, answer, answer.message);
  }
}

function correct(draft: Draft, source: string): void {
  const problem = `It had ended as not paid, but ${source} that it WAS made.`;
  const remedy = 'See whether the app or a person has paid it again meanwhile.';
  draft.enter('Confirmed', problem);
  draft.ask({ kind: 'fault', concern: 'late-success', problem, remedy });
}

/** `why` is the message of the intermediate statuses, if the answer is not the provider's. */
function end(draft: Draft, answer: Answer, why?: string): void {
  const { payment } = draft;
  if (isFinal(payment)) return;
  draft.change({
    commId: payment.commId ?? answer.commId ?? null,
    receipt: answer.receipt ?? null,
  });
  if (awaitsInstruction(payment)) draft.enter('Instructed', why ?? acceptance);
  draft.enter('Result_Received', why ?? 'The provider has sent its result.');
  draft.enter(answer.kind === 'paid' ? 'Confirmed' : 'Manual', answer.message);
}
