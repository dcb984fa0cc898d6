/** What MTN's error codes mean to us. A failed payment gives one of them as its reason. */
import type { Direction } from '../payment.ts';

export const hostRemedy = 'Have MTN make an API user whose callback host is that of "publicUrl".';

/** The codes that are the operator's to mend. */
export const remedies = new Map<string | undefined, string>([
  ['NOT_ALLOWED', 'Ask your account manager at MTN to allow the API user to do this.'],
  [
    'NOT_ALLOWED_TARGET_ENVIRONMENT',
    'Set the account\'s "targetEnvironment" to the name that MTN gave.',
  ],
  ['INVALID_CALLBACK_URL_HOST', hostRemedy],
]);

const refusals = new Set<string | undefined>([
  'APPROVAL_REJECTED',
  'EXPIRED',
  'INVALID_CURRENCY',
  'LOW_BALANCE_OR_PAYEE_LIMIT_REACHED_OR_NOT_ALLOWED',
  'NOT_ENOUGH_FUNDS',
  'PAYEE_LIMIT_REACHED',
  'PAYEE_NOT_ALLOWED_TO_RECEIVE',
  'PAYEE_NOT_FOUND',
  'PAYER_LIMIT_REACHED',
  'PAYER_NOT_FOUND',
  'PAYMENT_NOT_APPROVED',
  'REJECTED',
  'SENDER_ACCOUNT_NOT_ACTIVE',
  'TRANSACTION_CANCELED',
]);

/** Whether the code is known to mean that no money has moved. */
export function isRefusal(code: string | undefined, direction: Direction): boolean {
  // MTN explains this one only for a payer who has not approved in time.
  if (code === 'COULD_NOT_PERFORM_TRANSACTION') return direction === 'collection';
  return refusals.has(code) || remedies.has(code);
}
