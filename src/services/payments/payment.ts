/** A payment as plain data, and the transitions of its status. */

/** Each status, and those that may follow it. */
const transitions = {
  Pending: ['Registered'],
  Registered: ['Failed_Validation', 'Promise_To_Pay'],
  Failed_Validation: [],
  Promise_To_Pay: ['Instructed', 'DEFERRED', 'Manual'],
  DEFERRED: ['Instructed', 'Manual'],
  Instructed: ['Result_Received', 'DEFERRED'],
  Result_Received: ['Confirmed', 'Manual'],
  Confirmed: [],
  Manual: ['Confirmed'],
} as const;

export type PaymentStatus = keyof typeof transitions;

export function canTransition(from: PaymentStatus, to: PaymentStatus): boolean {
  return transitions[from].some((next) => next === to);
}

/** Nothing more is done for it, though a provider's late success still corrects `Manual`. */
export function isFinal({ status }: Pick<Payment, 'status'>): boolean {
  return status === 'Manual' || transitions[status].length === 0;
}

/** Routed, but not yet known to have reached the provider. */
export function awaitsInstruction({ status }: Payment): boolean {
  return canTransition(status, 'Instructed');
}

/** False if every request so far is known not to have been taken. */
export function mayBeWithProvider({ commId, inDoubtSince, sendingSince }: Payment): boolean {
  return (commId ?? inDoubtSince ?? sendingSince) !== null;
}

export const reissuesOf = ({ route }: Payment): number => route?.reissues ?? 0;

/** Those in which the provider has the payment, or may have it, and has yet to say how it ended. */
export const unsettledStatuses: readonly PaymentStatus[] = ['DEFERRED', 'Instructed'];

/** A payout goes from an account to the payee's phone, a collection from the payer's to an account. */
export type Direction = 'payout' | 'collection';

/** One of the app's objects, as it was when `pay` was called. */
export interface Party {
  readonly object: string;
  readonly id: string;
  /** Digits only. */
  readonly number: string | null;
  /** Whether the number was written with a plus, and so starts with its country code. */
  readonly hasPlus?: true;
}

/** Its account never changes, so a payment cannot reach two providers. */
export interface Route {
  readonly account: string;
  readonly driver: 'sandbox' | 'mtn-momo' | 'm-pesa';
  readonly direction: Direction;
  /** Of the phone that is paid or charged, with its country code. */
  readonly number: string;
  /** How often the provider has taken a request and then rejected it for an operator's fault. */
  readonly reissues?: number;
}

export interface Payment {
  readonly id: string;
  readonly createdAt: Date;
  readonly payer: Party;
  readonly payee: Party;
  readonly currency: string;
  readonly amount: number;
  readonly withReference: boolean;
  readonly reference: string | null;
  /** The message given to `payWithRef`. */
  readonly note: string | null;
  readonly madeInProduction: boolean;
  /** In the URL of the provider's callbacks, which nobody else can then know. */
  readonly secret: string;

  readonly status: PaymentStatus;
  /** Explains the status. */
  readonly message: string;
  readonly route: Route | null;
  /** The provider's id of the request, and of the transfer that came of it. */
  readonly commId: string | null;
  readonly receipt: string | null;
  /** How many attempts to instruct the provider have ended. */
  readonly attempts: number;
  /** When the attempt that is under way began to send. After a crash, it is the only sign of one. */
  readonly sendingSince: Date | null;
  /** When the first request with an unknown outcome was sent. */
  readonly inDoubtSince: Date | null;
}

export interface PaymentUpdate {
  readonly status: PaymentStatus;
  readonly message: string;
  readonly at: Date;
  /** How the call of `@OnPaymentUpdate` stands. */
  readonly callback: 'waiting' | 'done' | 'abandoned';
}

/** What changes in a payment's life, apart from its status. */
export type Progress = Pick<
  Payment,
  'message' | 'route' | 'commId' | 'receipt' | 'attempts' | 'sendingSince' | 'inDoubtSince'
>;
