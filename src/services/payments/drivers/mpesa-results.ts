/**
 * Reads M-Pesa's results. Anything that is not clearly the final result of this payment is ignored.
 */
import { memberOf, textAt } from '../../providers/index.ts';
import type { Payment, Result } from '../payment.ts';

/** Codes that are about the request and not the payment: a repeat, and one still in progress. */
const inconclusive = ['15', '4999'];

/** Success, and the failures of M-Pesa Express that Safaricom lists. */
const documented = new Set(
  '0 1 2 3 4 8 17 1019 1025 1032 1037 2001 2028 8006 SFC_IC0003'.split(' '),
);

function resultOf(body: unknown, commId?: string, receipt?: string): Result | undefined {
  const code = textAt(body, 'ResultCode');
  if (code === undefined || inconclusive.includes(code)) return undefined;
  if (code === '0') return { paid: true, message: 'M-Pesa has made the payment.', commId, receipt };
  const reason = textAt(body, 'ResultDesc') ?? 'No reason was given.';
  return { paid: false, message: `M-Pesa did not make the payment (${code}): ${reason}`, commId };
}

/** Looks up one of a list of pairs. A list of one comes without its brackets. */
function valueIn(pairs: unknown, keyField: string, key: string): string | undefined {
  const pair = [pairs].flat().find((each) => textAt(each, keyField) === key);
  return textAt(pair, 'Value');
}

const itemOf = (body: unknown, name: string) =>
  valueIn(memberOf(body, 'CallbackMetadata', 'Item'), 'Name', name);

const parameterOf = (body: unknown, name: string) =>
  valueIn(memberOf(body, 'ResultParameters', 'ResultParameter'), 'Key', name);

const differs = (amount: string | undefined, payment: Payment) =>
  amount !== undefined && Number(amount) !== payment.amount;

function expressResult(body: unknown): Result | undefined {
  return resultOf(body, textAt(body, 'CheckoutRequestID'), itemOf(body, 'MpesaReceiptNumber'));
}

/** In the reply to a status query, any other code may be about the query and not the payment. */
export function resultOfStatusQuery(body: unknown): Result | undefined {
  return documented.has(textAt(body, 'ResultCode') ?? '') ? expressResult(body) : undefined;
}

/**
 * If M-Pesa's acknowledgement was lost we never learnt its id, and rely on the secret in the URL
 * alone.
 */
const mayHaveId = ({ id, commId }: Payment, given: string | undefined) =>
  given !== undefined && (commId === given || commId === null || commId === id);

/** For a callback that came with the payment's secret. */
export function resultInCallback(payment: Payment, topic: string, callback: unknown) {
  if (payment.route?.direction === 'collection')
    return topic === 'result' ? collectionResult(payment, callback) : undefined;
  const body = memberOf(callback, 'Result');
  if (textAt(body, 'ResultType') === '1') return undefined;
  if (topic === 'status') return statusResult(payment, body);
  return topic === 'result' ? payoutResult(payment, body) : undefined;
}

function collectionResult(payment: Payment, callback: unknown): Result | undefined {
  const body = memberOf(callback, 'Body', 'stkCallback');
  const result = expressResult(body);
  return mayHaveId(payment, result?.commId) && !differs(itemOf(body, 'Amount'), payment)
    ? result
    : undefined;
}

function payoutResult(payment: Payment, body: unknown): Result | undefined {
  const commId = textAt(body, 'ConversationID');
  const isOurs =
    textAt(body, 'OriginatorConversationID') === payment.id || mayHaveId(payment, commId);
  if (!isOurs || differs(parameterOf(body, 'TransactionAmount'), payment)) return undefined;
  return resultOf(body, commId, textAt(body, 'TransactionID'));
}

/**
 * Here a code other than 0 means that the status query failed, and says nothing about the payment.
 */
function statusResult(payment: Payment, body: unknown): Result | undefined {
  if (textAt(body, 'ResultCode') !== '0' || differs(parameterOf(body, 'Amount'), payment))
    return undefined;
  const status = parameterOf(body, 'TransactionStatus') ?? '';
  const commId = parameterOf(body, 'ConversationID');
  if (status === 'Completed') return resultOf(body, commId, parameterOf(body, 'ReceiptNo'));
  if (!['Cancelled', 'Declined', 'Expired', 'Failed'].includes(status)) return undefined;
  return { paid: false, message: `M-Pesa did not make the payment: ${status}.`, commId };
}
