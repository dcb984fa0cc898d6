/** Hands one message to the driver that the settings name. */
import type { Database } from '../../database/index.ts';
import { isEmailAddress } from '../../model/index.ts';
import { parseMobile, internationalNumber } from '../phone-numbers/index.ts';
import { type Environment, ProviderError } from '../providers/index.ts';
import { sendByAfricasTalking } from './drivers/africas-talking.ts';
import { sendBySmtp } from './drivers/smtp.ts';
import { sendByTwilio } from './drivers/twilio.ts';
import { type EmailBranding, renderEmail } from './email-template.ts';
import { refuseIfMadeUp } from './made-up-contacts.ts';
import { attachmentsOf, type OutboxMessage } from './outbox.ts';
import type { DeliverySettings, MessagingSettings } from './settings.ts';

export interface DispatchOptions extends MessagingSettings {
  readonly production: boolean;
  readonly environment: Environment;
  readonly publicUrl: string | undefined;
  readonly branding: EmailBranding;
  readonly onWarning: (text: string) => void;
}

/**
 * helium.json is the same on a laptop as in production, but only production should reach real
 * people.
 */
export function driverOf<Settings extends DeliverySettings>(
  { driver, sendInDevelopment }: Settings,
  production: boolean,
): Settings['driver'] | 'outbox' {
  return production ? driver : ((sendInDevelopment ? driver : undefined) ?? 'outbox');
}

/** Gives the provider's id of the message, if there is one. */
export function dispatch(
  message: OutboxMessage,
  options: DispatchOptions,
  database: Database,
): Promise<string | null> {
  return message.channel === 'sms'
    ? dispatchSms(message, options, database)
    : dispatchEmail(message, options, database);
}

const refusal = (reason: string) => new ProviderError('refused', reason);

async function dispatchSms(
  { recipient, body }: OutboxMessage,
  options: DispatchOptions,
  database: Database,
) {
  const { sms, environment } = options;
  if (parseMobile(recipient) === undefined) throw refusal(`"${recipient}" is not a mobile number.`);
  const driver = driverOf(sms, options.production);
  if (driver === undefined) throw refusal('No SMS driver is set: "sms.driver" in helium.json.');
  if (driver === 'outbox') return null;
  await refuseIfMadeUp(database, recipient);
  const to = await international(recipient, sms.countryCode);
  return driver === 'twilio'
    ? sendByTwilio(sms, environment, to, body ?? '', options.publicUrl)
    : sendByAfricasTalking(sms, environment, to, body ?? '');
}

async function international(recipient: string, countryCode: string | undefined): Promise<string> {
  const number = await internationalNumber(recipient, countryCode);
  if (number !== undefined) return `+${number}`;
  const remedy =
    countryCode === undefined
      ? 'Set "sms.countryCode" in helium.json.'
      : 'Write it with a plus and the code.';
  throw refusal(`${recipient} has no clear country code. ${remedy}`);
}

async function dispatchEmail(message: OutboxMessage, options: DispatchOptions, database: Database) {
  const { email, branding } = options;
  const { id, recipient: to } = message;
  if (!isEmailAddress(to)) throw refusal(`"${to}" is not an e-mail address.`);
  const driver = driverOf(email, options.production);
  if (driver === undefined)
    throw refusal('No e-mail driver is set: "email.driver" in helium.json.');
  // Even for the outbox, so that a faulty template shows on a laptop.
  const rendered = await renderEmail(message, branding);
  for (const name of rendered.missingImages)
    options.onWarning(`An e-mail shows the image "${name}", which is not in web-app/images.`);
  if (driver === 'outbox') return null;
  await refuseIfMadeUp(database, to);
  const fromName = email.fromName ?? branding.name;
  const mail = { ...rendered, id, to, fromName, attachments: await attachmentsOf(database, id) };
  return sendBySmtp(email, options.environment, mail, options.publicUrl);
}
