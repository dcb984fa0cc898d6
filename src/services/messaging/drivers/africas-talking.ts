import { expected } from '../../../model/index.ts';
import {
  callProvider,
  type Environment,
  memberOf,
  OperatorFault,
  ProviderError,
  refusalOrFault,
  secretFrom,
  textAt,
} from '../../providers/index.ts';
import type { SmsSettings } from '../settings.ts';

const provider = "Africa's Talking";

/** Processed, sent and queued. */
const accepted = [100, 101, 102];
/** Faults of the provider or the network. */
const transient = [500, 501];
const senderRemedy = `Set "sms.from" to a sender id or short code that ${provider} has approved.`;
const remedies = new Map([
  [402, senderRemedy],
  [405, `Top up the account at ${provider}.`],
]);
const loginRemedy = 'Check AFRICASTALKING_API_KEY, and the settings under "sms.africasTalking".';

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
  if (!reply.ok) throw refusalOrFault(reply, loginRemedy);

  const recipient = memberOf(reply.json, 'SMSMessageData', 'Recipients', '0');
  const code = memberOf(recipient, 'statusCode');
  if (typeof code !== 'number') {
    // A fault of the whole request, such as its sender id, comes with no recipients.
    const summary = memberOf(reply.json, 'SMSMessageData', 'Message');
    if (typeof summary !== 'string')
      throw new ProviderError('unknown', `The reply of ${provider} could not be understood.`);
    throw failure(summary, summary === 'InvalidSenderId' ? 402 : 0);
  }
  if (!accepted.includes(code))
    throw failure(`${String(memberOf(recipient, 'status'))} (${code})`, code);
  return textAt(recipient, 'messageId') ?? null;
}

function failure(reason: string, code: number): ProviderError {
  const message = `${provider} refused the message: ${reason}`;
  const remedy = remedies.get(code);
  if (remedy !== undefined) return new OperatorFault(message, remedy);
  return new ProviderError(transient.includes(code) ? 'unavailable' : 'refused', message);
}
