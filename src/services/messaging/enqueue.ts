/** Puts messages in the outbox and the queue, inside the sender's transaction. */
import { randomUUID } from 'node:crypto';
import { platformName } from '../../database/index.ts';
import type { Context } from '../../runtime/index.ts';
import { addJob, task } from '../queue/tasks.ts';
import { htmlOfText } from './html.ts';
import type { EmailAttachment, OutboxMessage } from './outbox.ts';

interface Envelope {
  readonly to: string;
  /** What the message is for. It is kept in the outbox, and not sent. */
  readonly description?: string;
  /** For a password, say: the body is not kept once a real driver has finished with it. */
  readonly secret?: boolean;
  /** Why it cannot be sent. It is then recorded as failed, and the transaction goes on. */
  readonly undeliverableReason?: string;
}

export interface Sms extends Envelope {
  readonly text: string;
}

export interface Email extends Envelope {
  readonly subject: string;
  /** Plain text, or HTML in which users' text has already been escaped. */
  readonly body: string | { readonly html: string };
  /** A member of EMAIL_TEMPLATES. */
  readonly template?: string;
  readonly attachments?: readonly EmailAttachment[];
}

/**
 * Each job is one numbered attempt, so that a job that is run again does not send again. `held`
 * counts the earlier attempts that met an operator's fault.
 */
export const deliverMessage = task<{ id: string; attempt: number; held?: number }>(
  'deliver-message',
);

/** Sends the SMS if the transaction commits, and returns its id. */
export async function sendSms(context: Context, { text, ...envelope }: Sms): Promise<string> {
  const id = await store(context, 'sms', { ...envelope, body: text });
  await addJob(context, deliverMessage, { id, attempt: 1 });
  return id;
}

/**
 * Sends the e-mail if the transaction commits, and returns its id. `enqueue` is for an e-mail that
 * needs another job before its delivery.
 */
export async function sendEmail(
  context: Context,
  email: Email,
  enqueue = (id: string) => addJob(context, deliverMessage, { id, attempt: 1 }),
): Promise<string> {
  const { subject, body, attachments = [] } = email;
  const id = await store(context, 'email', {
    ...email,
    subject: subject.replace(/[\p{Control}\u2028\u2029]+/gu, ' ').trim(),
    body: typeof body === 'string' ? htmlOfText(body) : body.html,
  });
  await storeAttachments(context, id, attachments);
  await enqueue(id);
  return id;
}

export async function storeAttachments(
  context: Context,
  id: string,
  attachments: readonly EmailAttachment[],
): Promise<void> {
  const client = await context.session.begin();
  for (const [position, { name, mediaType, content }] of attachments.entries()) {
    await client.query(
      `INSERT INTO ${platformName(context.runtime.database.schema, 'outbox_attachments')}
       VALUES ($1, $2, $3, $4, $5)`,
      [id, position, name, mediaType, content],
    );
  }
}

type Content = Envelope & Partial<Pick<Email, 'subject' | 'template'>> & { readonly body: string };

async function store(context: Context, channel: OutboxMessage['channel'], content: Content) {
  const { to, description, subject, body, template, undeliverableReason, secret = false } = content;
  const id = randomUUID();
  const status = undeliverableReason === undefined ? 'queued' : 'failed';
  const texts = [to.trim(), description, subject, body, template, undeliverableReason];
  const client = await context.session.begin();
  await client.query(
    `INSERT INTO ${platformName(context.runtime.database.schema, 'outbox')}
       (id, channel, secret, made_in_production, status,
        recipient, description, subject, body, template, error)
     VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)`,
    [
      id,
      channel,
      secret,
      context.runtime.production,
      status,
      ...texts.map((text) => text?.replaceAll('\0', '\uFFFD')),
    ],
  );
  return id;
}
