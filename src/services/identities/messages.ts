import { type Language, translatorFor } from '../../model/index.ts';
import type { Context } from '../../runtime/index.ts';
import { sendEmail, sendSms } from '../messaging/enqueue.ts';
import type { Identity } from './identity.ts';

/** A secret ends its line, so that nobody takes a full stop for part of it. */
export const identityTexts = {
  'invitation.subject': 'Your invitation to {app}',
  'invitation.text':
    'You have been invited to {app} as {role}. Sign in within {hours} hours with the number {mobile} and this temporary password: {password}',
  'second_invitation.subject': 'Another invitation to {app}',
  'second_invitation.text':
    'You have also been invited to {app} as {role}. Sign in with the number {mobile} and the temporary password in your first invitation.',
  'added_role.subject': 'Your new role in {app}',
  'added_role.text':
    'You can now use {app} as {role}. Sign in with the number {mobile} and the password that you already have.',
  'reset_code.subject': 'Your code for {app}',
  'reset_code.text':
    'To choose a new password for {app}, enter this code within {minutes} minutes. Give it to nobody: {code}',
} as const;

/** What a message says about the app that sends it. */
export interface Sender {
  readonly name: string;
  readonly publicUrl?: string;
  readonly signIn: { readonly invitationHours: number };
}

/** By SMS and, if they have an address, by e-mail, in the recipient's language. */
export async function notifyUser(
  context: Context,
  sender: Sender,
  { mobile, email, locale }: Identity,
  message: 'invitation' | 'second_invitation' | 'added_role' | 'reset_code',
  details: Readonly<Record<string, string | number>>,
): Promise<void> {
  const { app, settings } = context.runtime;
  const language: Language = { translations: app.translations, locale: locale ?? settings.locale };
  const translate = translatorFor(identityTexts, language);
  const values = { app: sender.name, mobile, ...details };
  const place =
    sender.publicUrl === undefined ? sender.name : `${sender.name} (${sender.publicUrl})`;
  const subject = translate(`${message}.subject`, values);
  const text = translate(`${message}.text`, { ...values, app: place });
  const secret = message === 'invitation' || message === 'reset_code';
  const envelope = { description: subject, secret };
  await sendSms(context, { to: mobile, text, ...envelope });
  if (email !== null) await sendEmail(context, { to: email, subject, body: text, ...envelope });
}
