import { createHmac } from 'node:crypto';
import { expected } from '../../../model/index.ts';
import {
  basicAuthorization,
  callProvider,
  type Environment,
  OperatorFault,
  ProviderError,
  refusalOrFault,
  secretFrom,
  textAt,
  urlUnder,
} from '../../providers/index.ts';
import type { SmsSettings } from '../settings.ts';

export const twilioTokenVariable = 'TWILIO_AUTH_TOKEN';
export const twilioReportPath = '/gateway/twilio/delivery-reports';

const messagingService = /^MG[\da-f]{32}$/i;
const invalidCallback = '21609';
/** Without this, Twilio tries again only when it cannot connect. It neither sends nor signs it. */
const retryFragment = '#rc=3&rp=ct,rt,5xx';

const senderRemedy = 'Set "sms.from" to a number or messaging service of the Twilio account.';
const remedies = new Map<string | undefined, string>([
  ...['21212', '21603', '21606', '21607', '21659', '21660'].map(
    (code) => [code, senderRemedy] as const,
  ),
  ['21408', "Allow the recipient's country in the account's geographic permissions for messaging."],
  ['21608', 'Upgrade the Twilio account from a trial, or verify the recipient in it.'],
  ['63038', "Ask Twilio to raise the account's daily limit, or wait until it is renewed."],
]);
const loginRemedy = `Check ${twilioTokenVariable}, the settings under "sms.twilio", and the account's balance.`;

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

  let reply = await send(publicUrl && urlUnder(publicUrl, twilioReportPath) + retryFragment);
  // An app that only its own network can reach still sends, and goes without reports.
  if (textAt(reply.json, 'code') === invalidCallback) reply = await send();
  const [sid, code, message] = ['sid', 'code', 'message'].map((key) => textAt(reply.json, key));
  if (!reply.ok) {
    const refusal = refusalOrFault(
      reply,
      loginRemedy,
      message && `${message} (${code ?? 'no code'})`,
    );
    const remedy = remedies.get(code);
    throw remedy === undefined ? refusal : new OperatorFault(refusal.message, remedy);
  }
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
