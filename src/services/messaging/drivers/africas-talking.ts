import { expected } from '../../../model/index.ts';
import {
  callProvider,
  type Environment,
  memberOf,
  ProviderError,
  refusalOf,
  secretFrom,
  textAt,
} from '../../providers/index.ts';
import type { SmsSettings } from '../settings.ts';

const provider = "Africa's Talking";

/** Processed, sent and queued. */
const accepted = [100, 101, 102];
/** Codes of transient failures: an empty balance, and faults of the provider or the network. */
const transient = [405, 500, 501];

/** Gives the provider's id of the message. The request succeeds even when its recipient is refused. */
export async function sendByAfricasTalking(
  { africasTalking, from, timeoutSeconds }: SmsSettings,
  environment: Environment,
  to: string,
  message: string,
): Promise<string | null> {
  const username = expected(africasTalking.username, 'the username');
  const reply = await callProvider({
    provider,
    baseUrl: africasTalking.baseUrl,
    path: '/version1/messaging',
    headers: { apikey: secretFrom(environment, 'AFRICASTALKING_API_KEY') },
    body: new URLSearchParams({ username, to, message, bulkSMSMode: '1', ...(from && { from }) }),
    timeoutSeconds,
  });
  if (!reply.ok) throw refusalOf(reply);

  const recipient = memberOf(reply.json, 'SMSMessageData', 'Recipients', '0');
  const code = memberOf(recipient, 'statusCode');
  if (typeof code !== 'number') {
    // A fault of the whole request, such as its sender id, comes with no recipients.
    const summary = memberOf(reply.json, 'SMSMessageData', 'Message');
    throw typeof summary === 'string'
      ? new ProviderError('refused', `${provider} refused the message: ${summary}`)
      : new ProviderError('unknown', `The reply of ${provider} could not be understood.`);
  }
  if (!accepted.includes(code)) {
    throw new ProviderError(
      transient.includes(code) ? 'unavailable' : 'refused',
      `${provider} refused the message: ${String(memberOf(recipient, 'status'))} (${code})`,
    );
  }
  return textAt(recipient, 'messageId') ?? null;
}
