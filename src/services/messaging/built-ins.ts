/**
 * `Mez:sms`, `Mez:email` and the related built-ins. An unreachable recipient never fails the
 * caller.
 */
import type { messagingBuiltIns } from '../../model/index.ts';
import {
  type Attachment,
  type Audience,
  type Blob,
  bytesOf,
  type Collection,
  type Context,
  entitiesIn,
  type Entity,
  type PortImplementations,
  type Phrase,
  ProgramError,
  readField,
  toText,
  translate,
} from '../../runtime/index.ts';
import { identityOf } from '../identities/contacts.ts';
import type { Identity } from '../identities/identity.ts';
import { type ReportAttacher, sendWithReports } from './attached-reports.ts';
import { htmlOfText } from './html.ts';
import { type Email, sendEmail, sendSms } from './enqueue.ts';

export type CsvWriter = (
  context: Context,
  objects: Collection,
  attributes: readonly string[],
  options?: { readonly name?: string | null; readonly headings?: boolean },
) => Promise<Blob>;

type EmailTexts = readonly [description: Phrase, subject: Phrase, body: Phrase];

interface Extras extends Pick<Email, 'template' | 'attachments' | 'undeliverableReason'> {
  readonly reports?: { readonly named: readonly Attachment[]; readonly attacher: ReportAttacher };
}

export function messagingPort(
  writeCsv: CsvWriter,
  attacher: ReportAttacher,
): PortImplementations<typeof messagingBuiltIns> {
  const withReports = (named: readonly Attachment[]) => ({ reports: { named, attacher } });
  return {
    'Mez:sms': (context, recipient, attribute, text) =>
      sendSms(context, {
        to: numberOf(context, recipient, attribute),
        text: translate(context, text),
      }),
    'role.notify': notify,
    'roles.notify': async (context, users, ...texts) => {
      for (const user of await entitiesIn(context, users)) await notify(context, user, ...texts);
    },
    'Mez:email': (context, to, description, subject, body, reports) =>
      email(context, to, [description, subject, body], withReports(reports)),
    'Mez:email#template': (context, to, description, subject, body, reports, template) =>
      email(context, to, [description, subject, body], { ...withReports(reports), template }),
    'Mez:emailAttach': (context, to, description, subject, body, reports) =>
      email(context, to, [description, subject, body], withReports(reports)),
    'Mez:emailAttach#template': (context, to, description, subject, body, reports, template) =>
      email(context, to, [description, subject, body], { ...withReports(reports), template }),
    'Mez:emailCsv': async (context, to, description, subject, body, objects, attributes) =>
      emailFile(
        context,
        to,
        [description, subject, body],
        await writeCsv(context, objects, attributes),
      ),
    'Mez:emailCsv#recipient-first': emailAll,
    'Mez:emailCsv#objects-first': (context, objects, to, ...rest) =>
      emailAll(context, to, objects, ...rest),
  };

  async function emailAll(
    context: Context,
    to: string | Entity | null,
    objects: Collection,
    ...[description, subject, body, option]: [...EmailTexts, string | null]
  ) {
    const isFlag = option === 'true' || option === 'false';
    const options = isFlag ? { headings: option === 'true' } : { name: option };
    const file = await writeCsv(context, objects, [], options);
    await emailFile(context, to, [description, subject, body], file);
  }
}

async function emailFile(
  context: Context,
  to: string | Entity | null,
  texts: EmailTexts,
  csv: Blob,
) {
  const file = {
    name: csv.name ?? 'data.csv',
    mediaType: csv.mediaType ?? 'text/csv',
    content: await bytesOf(context, csv.content),
  };
  await email(context, to, texts, { attachments: [file] });
}

export function numberOf(context: Context, recipient: Entity, attribute: string): string {
  const field = recipient.shape.findField(attribute);
  if (!field)
    throw new ProgramError(
      `${recipient.shape.name} has no attribute "${attribute}" to send an SMS to.`,
    );
  const number = readField(recipient, field);
  return number === null ? '' : toText(context, number, field.type);
}

const uninvited = ({ shape, id }: Entity) => `Nobody has been invited as the ${shape.name} ${id}.`;

/** A user reads a message in their own language, and not in that of whoever caused it. */
function audienceOf({ runtime: { settings } }: Context, identity: Identity | undefined): Audience {
  return {
    locale: identity?.locale ?? settings.locale,
    timeZone: identity?.timeZone ?? settings.timeZone,
  };
}

async function notify(
  context: Context,
  user: Entity,
  description: Phrase,
  sms: Phrase,
  subject: Phrase,
  body: Phrase,
) {
  const identity = await identityOf(context, user);
  const audience = audienceOf(context, identity);
  await sendSms(context, {
    to: identity?.mobile ?? '',
    description: translate(context, description),
    text: translate(context, sms, audience),
    undeliverableReason: identity ? undefined : uninvited(user),
  });
  if (identity?.email)
    await compose(context, identity.email, audience, [description, subject, body], {});
}

async function email(
  context: Context,
  to: string | Entity | null,
  texts: EmailTexts,
  extras: Extras,
) {
  if (to === null)
    return compose(context, '', context, texts, {
      ...extras,
      undeliverableReason: 'The recipient is null.',
    });
  if (typeof to === 'string') return compose(context, to, context, texts, extras);
  const identity = await identityOf(context, to);
  const missingAddressReason = identity
    ? `The user of the ${to.shape.name} ${to.id} has no e-mail address.`
    : uninvited(to);
  const undeliverableReason = identity?.email ? extras.undeliverableReason : missingAddressReason;
  return compose(context, identity?.email ?? '', audienceOf(context, identity), texts, {
    ...extras,
    undeliverableReason,
  });
}

/**
 * The app's message may hold HTML. The values that are put into it may come from anyone, so they
 * are escaped.
 */
function compose(
  context: Context,
  to: string,
  { locale, timeZone }: Audience,
  [description, subject, body]: EmailTexts,
  { reports, ...extras }: Extras,
) {
  const composed = {
    ...extras,
    to,
    description: translate(context, description),
    subject: translate(context, subject, { locale, timeZone }),
    body: { html: translate(context, body, { locale, timeZone, escape: htmlOfText }) },
  };
  return reports
    ? sendWithReports(context, composed, reports.named, { locale, timeZone }, reports.attacher)
    : sendEmail(context, composed);
}
