/** What can happen to a payment, and what the machine may ask for in return. */
import type { Verdict } from '../../providers/index.ts';
import type { Payment, PaymentUpdate, Route } from '../payment.ts';

/** What a provider says of a payment, in a callback or in reply to a status query. */
export interface Answer {
  /**
   * - `paid`: the money has moved
   * - `unpaid`: the payment has failed, whichever of our requests the provider took
   * - `rejected`: one request has failed, which says nothing of any other
   * - `inconclusive`: it sounds like a failure, but is not known to be final
   * - `pending`: there is no result yet
   * - `promised`: the answer will come by callback
   * - `missing`: the provider has no such payment
   * - `unanswered`: the query itself has failed
   */
  readonly kind:
    | 'paid'
    | 'unpaid'
    | 'rejected'
    | 'inconclusive'
    | 'pending'
    | 'promised'
    | 'missing'
    | 'unanswered';
  readonly message: string;
  readonly commId?: string | undefined;
  readonly receipt?: string | undefined;
  /** What the operator must do, if that is why it failed or went unanswered. */
  readonly remedy?: string | undefined;
}

/** One attempt to instruct the provider, and the limits within which it is made. */
export interface Attempt {
  /** From 1. */
  readonly number: number;
  /** How many of those before it met an operator's fault, and so do not count towards the limit. */
  readonly held: number;
  readonly limit: number;
  readonly reissues: number;
  /** Unknown if the payment's account is no longer in the settings. */
  readonly deduplicationSeconds: number | undefined;
}

export interface FailedAttempt {
  readonly kind: 'failed';
  readonly attempt: Attempt;
  readonly at: Date;
  /** False if it failed before `sending`, as when signing in. */
  readonly wasSent: boolean;
  readonly verdict: Verdict;
  readonly message: string;
  readonly remedy: string | undefined;
}

export interface Answered {
  readonly kind: 'answered';
  readonly answer: Answer;
  /** Of the payment when the request or the query that this answers was sent. */
  readonly reissues: number;
  /** If the query was one of the series of polls. */
  readonly round?: number | undefined;
  readonly byCallback?: boolean;
}

export type PaymentEvent =
  /** Text in place of a route is the reason that there is none. */
  | { readonly kind: 'routed'; readonly route: Route | string }
  | { readonly kind: 'sending'; readonly attempt: Attempt; readonly at: Date }
  | { readonly kind: 'accepted'; readonly attempt: Attempt; readonly commId: string }
  | FailedAttempt
  | Answered
  /** A callback has come that holds no answer to be believed. */
  | { readonly kind: 'prompted' }
  /** A person has decided, from the provider's statement or for the sandbox. */
  | { readonly kind: 'settled'; readonly answer: Answer };

/** What a fault of the operator's can affect. */
export type Concern = 'instruct' | 'poll' | 'unclear-result' | 'refusal' | 'late-success';

export type Effect =
  /** Send the request now. Its intent is part of this step. */
  | { readonly kind: 'send' }
  | {
      readonly kind: 'submit';
      readonly attempt: number;
      readonly held: number;
      readonly isHeld: boolean;
    }
  | { readonly kind: 'poll'; readonly round: number; readonly isHeld: boolean }
  /** Ask for the status once, now. */
  | { readonly kind: 'check' }
  | {
      readonly kind: 'fault';
      readonly concern: Concern;
      readonly problem: string;
      readonly remedy: string;
    }
  | { readonly kind: 'mended'; readonly concern: Concern };

export interface Step {
  readonly payment: Payment;
  /** The statuses through which it has gone, of each of which the app is to hear. */
  readonly updates: readonly Pick<PaymentUpdate, 'status' | 'message'>[];
  readonly effects: readonly Effect[];
}
