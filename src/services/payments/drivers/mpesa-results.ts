/** Reads M-Pesa's results. Anything that is not clearly about this payment is ignored. */
import { memberOf, textAt } from '../../providers/index.ts';
import type { Answer } from '../machine/index.ts';
import { type Direction, type Payment, reissuesOf } from '../payment.ts';
import { pending } from './driver.ts';
import { inProgress, passingFaults, refusals, remedies } from './mpesa-codes.ts';

/** M-Pesa refuses an id that it has had, so each reissue has its own, of at most 36 characters. */
export function originatorIdOf(payment: Payment): string {
  const reissues = reissuesOf(payment);
  return reissues === 0 ? payment.id : `${stemOf(payment)}-${reissues.toString(36)}`;
}

const stemOf = ({ id }: Payment) => id.replaceAll('-', '');

const made = 'M-Pesa has made the payment.';

const reasonIn = (body: unknown) =>
  (textAt(body, 'ResultDesc') ?? 'No reason was given').slice(0, 300).replace(/\.?$/, '.');

function resultOf(
  direction: Direction,
  body: unknown,
  ids: Pick<Answer, 'commId' | 'receipt'>,
): Answer | undefined {
  const code = textAt(body, 'ResultCode');
  if (code === undefined || inProgress.includes(code)) return undefined;
  if (code === '0') return { kind: 'paid', message: made, ...ids };
  const remedy = remedies[direction].get(code);
  const said = `(${code.slice(0, 20)}): ${reasonIn(body)}`;
  if (remedy === undefined && !refusals[direction].includes(code))
    return { kind: 'inconclusive', message: `M-Pesa reports ${said}`, commId: ids.commId };
  // A prompt is never sent twice, so its failure is the payment's.
  const kind = direction === 'collection' && remedy === undefined ? 'unpaid' : 'rejected';
  const message = `M-Pesa did not make the payment ${said}`;
  return { kind, message, commId: ids.commId, remedy };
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

function expressResult(body: unknown): Answer | undefined {
  const commId = textAt(body, 'CheckoutRequestID');
  return resultOf('collection', body, { commId, receipt: itemOf(body, 'MpesaReceiptNumber') });
}

export function answerToExpressQuery(body: unknown): Answer {
  if (passingFaults.includes(textAt(body, 'ResultCode') ?? '')) return pending;
  return expressResult(body) ?? pending;
}

/**
 * If M-Pesa's acknowledgement was lost we never learnt its id, and rely on the secret in the URL
 * alone.
 */
const mayHaveId = ({ commId, inDoubtSince }: Payment, given: string | undefined) =>
  given !== undefined && (commId === given || commId === null || inDoubtSince !== null);

/** For a callback that came with the payment's secret. */
export function answerInCallback(payment: Payment, topic: string, callback: unknown) {
  if (payment.route?.direction === 'collection')
    return topic === 'result' ? collectionResult(payment, callback) : undefined;
  const body = memberOf(callback, 'Result');
  if (textAt(body, 'ResultType') === '1') return undefined;
  if (topic === 'status' || topic === 'asked') return statusResult(payment, body);
  return topic === 'result' ? payoutResult(payment, body) : undefined;
}

function collectionResult(payment: Payment, callback: unknown): Answer | undefined {
  const body = memberOf(callback, 'Body', 'stkCallback');
  const result = expressResult(body);
  return mayHaveId(payment, result?.commId) && !differs(itemOf(body, 'Amount'), payment)
    ? result
    : undefined;
}

function payoutResult(payment: Payment, body: unknown): Answer | undefined {
  const commId = textAt(body, 'ConversationID');
  const originator = textAt(body, 'OriginatorConversationID') ?? '';
  const isOurs =
    originator === payment.id ||
    originator.startsWith(stemOf(payment)) ||
    mayHaveId(payment, commId);
  if (!isOurs || differs(parameterOf(body, 'TransactionAmount'), payment)) return undefined;
  return resultOf('payout', body, { commId, receipt: textAt(body, 'TransactionID') });
}

/**
 * Here a code other than 0 means that the status query failed, and says nothing about the payment.
 */
function statusResult(payment: Payment, body: unknown): Answer | undefined {
  const code = textAt(body, 'ResultCode');
  if (code === undefined || differs(parameterOf(body, 'Amount'), payment)) return undefined;
  if (code !== '0') {
    const message = `M-Pesa refused the status query (${code.slice(0, 20)}): ${reasonIn(body)}`;
    return { kind: 'unanswered', message, remedy: remedies.status.get(code) };
  }
  const status = parameterOf(body, 'TransactionStatus') ?? '';
  const commId = parameterOf(body, 'ConversationID');
  if (status === 'Completed')
    return { kind: 'paid', message: made, commId, receipt: parameterOf(body, 'ReceiptNo') };
  if (!['Cancelled', 'Declined', 'Expired', 'Failed'].includes(status)) return pending;
  return { kind: 'unpaid', message: `M-Pesa did not make the payment: ${status}.`, commId };
}
