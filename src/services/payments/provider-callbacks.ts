/** What providers send to the URL that they were given with a payment. */
import { parseUuid } from '../../runtime/index.ts';
import { isSameSecret } from '../providers/index.ts';
import { parseTopic } from './drivers/callback-topics.ts';
import { answerInCallback } from './drivers/mpesa-results.ts';
import type { Payment } from './payment.ts';
import type { PaymentRecords } from './records.ts';
import { recordStatusRequest } from './status-checks.ts';

export interface ProviderCallback {
  readonly id: string;
  readonly secret: string;
  readonly topic: string;
  readonly body: unknown;
}

export async function receiveProviderCallback(
  records: PaymentRecords,
  callback: ProviderCallback,
): Promise<'noted' | 'forged'> {
  const { id, secret, body } = callback;
  const payment = parseUuid(id) ? await records.find(id) : undefined;
  if (!payment || !isSecretOf(payment, secret)) return 'forged';

  const { topic, reissues } = parseTopic(callback.topic);
  // MTN answers a status query at once, so its callback only prompts one and is not itself trusted.
  const answer =
    payment.route?.driver === 'm-pesa' ? answerInCallback(payment, topic, body) : undefined;
  if (answer) {
    const event = { kind: 'answered', answer, reissues, byCallback: true } as const;
    await records.apply(payment.id, event, async (context) => {
      if (topic === 'asked' && answer.kind === 'unanswered')
        await recordStatusRequest(context, payment, answer);
    });
  } else if (topic === 'result' || topic === 'timeout') {
    // Any other topic is the reply to a status query, and querying again would loop for ever.
    await records.apply(payment.id, { kind: 'prompted' });
  }
  return 'noted';
}

function isSecretOf({ secret, route }: Payment, given: string): boolean {
  return route !== null && route.driver !== 'sandbox' && isSameSecret(given, secret);
}
