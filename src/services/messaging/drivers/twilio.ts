import { expected } from '../../../model/index.ts';
import {
  basicAuthorization,
  callProvider,
  type Environment,
  memberOf,
  ProviderError,
  refusalOf,
  secretFrom,
} from '../../providers/index.ts';
import type { SmsSettings } from '../settings.ts';

const messagingService = /^MG[\da-f]{32}$/i;

/** Gives the provider's id of the message. */
export async function sendByTwilio(
  { twilio, from, timeoutSeconds }: SmsSettings,
  environment: Environment,
  to: string,
  text: string,
): Promise<string> {
  const account = expected(twilio.accountSid, 'the account');
  const sender = expected(from, 'the sender');
  const reply = await callProvider({
    provider: 'Twilio',
    baseUrl: twilio.baseUrl,
    path: `/2010-04-01/Accounts/${account}/Messages.json`,
    headers: {
      authorization: basicAuthorization(account, secretFrom(environment, 'TWILIO_AUTH_TOKEN')),
    },
    body: new URLSearchParams({
      To: to,
      [messagingService.test(sender) ? 'MessagingServiceSid' : 'From']: sender,
      Body: text,
    }),
    timeoutSeconds,
  });
  const [sid, code, message] = ['sid', 'code', 'message'].map((key) => memberOf(reply.json, key));
  if (!reply.ok)
    throw refusalOf(
      reply,
      typeof message === 'string' ? `${message} (${String(code)})` : undefined,
    );
  if (typeof sid === 'string') return sid;
  throw new ProviderError('unknown', 'The reply of Twilio could not be understood.');
}
