import { createHmac } from 'node:crypto';
import { expected } from '../../../model/index.ts';
import {
  basicAuthorization,
  callProvider,
  type Environment,
  ProviderError,
  refusalOf,
  secretFrom,
  textAt,
  urlUnder,
} from '../../providers/index.ts';
import type { SmsSettings } from '../settings.ts';

export const twilioTokenVariable = 'TWILIO_AUTH_TOKEN';
export const twilioReportPath = '/gateway/twilio/delivery-reports';

const messagingService = /^MG[\da-f]{32}$/i;
const invalidCallback = '21609';

/** Gives the provider's id of the message. */
export async function sendByTwilio(
  { twilio, from, timeoutSeconds }: SmsSettings,
  environment: Environment,
  to: string,
  text: string,
  publicUrl: string | undefined,
): Promise<string> {
  const account = expected(twilio.accountSid, 'the account');
  const sender = expected(from, 'the sender');
  const token = secretFrom(environment, twilioTokenVariable);
  const send = (callback?: string) =>
    callProvider({
      provider: 'Twilio',
      baseUrl: twilio.baseUrl,
      path: `/2010-04-01/Accounts/${account}/Messages.json`,
      headers: { authorization: basicAuthorization(account, token) },
      body: new URLSearchParams({
        To: to,
        [messagingService.test(sender) ? 'MessagingServiceSid' : 'From']: sender,
        Body: text,
        ...(callback && { StatusCallback: callback }),
      }),
      timeoutSeconds,
    });

  let reply = await send(publicUrl && urlUnder(publicUrl, twilioReportPath));
  // An app that only its own network can reach still sends, and goes without reports.
  if (textAt(reply.json, 'code') === invalidCallback) reply = await send();
  const [sid, code, message] = ['sid', 'code', 'message'].map((key) => textAt(reply.json, key));
  if (!reply.ok) throw refusalOf(reply, message && `${message} (${code ?? 'no code'})`);
  if (sid) return sid;
  throw new ProviderError('unknown', 'The reply of Twilio could not be understood.');
}

/** What Twilio puts in `X-Twilio-Signature` when it posts this form to this URL. */
export function twilioSignature(token: string, url: string, form: ReadonlyMap<string, string>) {
  const fields = [...form].sort(([a], [b]) => (a < b ? -1 : 1));
  return createHmac('sha1', token)
    .update(url + fields.flat().join(''))
    .digest('base64');
}
