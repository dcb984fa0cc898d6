/** Every SMS and e-mail, from the transaction that sends it until some time after it has gone. */
import type { ClientBase } from 'pg';
import { type Database, platformName, type Store } from '../../database/index.ts';
import type { MessagingSettings } from './settings.ts';

export const outboxStore: Store = {
  name: 'outbox',
  steps: [
    `CREATE TABLE outbox (
  id uuid PRIMARY KEY,
  created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
  channel text NOT NULL CHECK (channel IN ('sms', 'email')),
  recipient text NOT NULL,
  description text,
  subject text,
  body text,
  template text,
  secret boolean NOT NULL,
  made_in_production boolean NOT NULL,
  status text NOT NULL CHECK (status IN ('queued', 'sent', 'failed', 'delivered', 'undelivered')),
  attempts integer NOT NULL DEFAULT 0,
  driver text,
  provider_id text,
  error text,
  finished_at timestamptz
);
CREATE INDEX ON outbox (created_at);
CREATE INDEX ON outbox (provider_id) WHERE provider_id IS NOT NULL;
CREATE TABLE outbox_attachments (
  message_id uuid REFERENCES outbox ON DELETE CASCADE,
  position integer,
  name text NOT NULL,
  media_type text NOT NULL,
  content bytea NOT NULL,
  PRIMARY KEY (message_id, position)
);
CREATE TABLE received_sms (
  gateway text,
  description text,
  message_id text,
  received_at timestamptz NOT NULL DEFAULT now(),
  PRIMARY KEY (gateway, description, message_id)
)`,
  ],
};

export interface OutboxMessage {
  readonly id: string;
  readonly createdAt: Date;
  readonly channel: 'sms' | 'email';
  readonly recipient: string;
  readonly description: string | null;
  readonly subject: string | null;
  /** Text for an SMS, and HTML for an e-mail. Null once a secret body has been erased. */
  readonly body: string | null;
  readonly template: string | null;
  readonly secret: boolean;
  readonly madeInProduction: boolean;
  /** The last two follow `sent`, if the provider reports on an SMS. */
  readonly status: 'queued' | 'sent' | 'failed' | 'delivered' | 'undelivered';
  readonly attempts: number;
  readonly driver: string | null;
  readonly providerId: string | null;
  /** Why the last attempt failed, or the message was not delivered. */
  readonly error: string | null;
}

export interface EmailAttachment {
  readonly name: string;
  readonly mediaType: string;
  readonly content: Buffer;
}

const columns = `id, created_at AS "createdAt", channel, recipient, description, subject, body, template,
  secret, made_in_production AS "madeInProduction", status, attempts, driver,
  provider_id AS "providerId", error`;

export async function findOutboxMessage(
  { pool, schema }: Database,
  id: string,
): Promise<OutboxMessage | undefined> {
  const { rows } = await pool.query<OutboxMessage>(
    `SELECT ${columns} FROM ${platformName(schema, 'outbox')} WHERE id = $1`,
    [id],
  );
  return rows[0];
}

/** Whoever else would change the message waits until this transaction ends. */
export async function lockSentMessage(
  client: ClientBase,
  schema: string,
  { driver, providerId }: Pick<OutboxMessage, 'driver' | 'providerId'>,
): Promise<OutboxMessage | undefined> {
  const { rows } = await client.query<OutboxMessage>(
    `SELECT ${columns} FROM ${platformName(schema, 'outbox')}
     WHERE driver = $1 AND provider_id = $2 ORDER BY created_at DESC LIMIT 1 FOR NO KEY UPDATE`,
    [driver, providerId],
  );
  return rows[0];
}

/** Newest first. */
export async function readOutbox(
  { pool, schema }: Database,
  { limit = 100, offset = 0 } = {},
): Promise<OutboxMessage[]> {
  const { rows } = await pool.query<OutboxMessage>(
    `SELECT ${columns} FROM ${platformName(schema, 'outbox')}
     ORDER BY created_at DESC, id LIMIT $1 OFFSET $2`,
    [limit, offset],
  );
  return rows;
}

export async function attachmentsOf(
  { pool, schema }: Database,
  id: string,
): Promise<EmailAttachment[]> {
  const { rows } = await pool.query<EmailAttachment>(
    `SELECT name, media_type AS "mediaType", content FROM ${platformName(schema, 'outbox_attachments')}
     WHERE message_id = $1 ORDER BY position`,
    [id],
  );
  return rows;
}

/** Removes finished messages, and the ids of received ones, that are past their time. */
export async function sweepOutbox({ pool, schema }: Database, { sms, email }: MessagingSettings) {
  await pool.query(
    `DELETE FROM ${platformName(schema, 'outbox')}
     WHERE finished_at < now() - make_interval(days => CASE channel WHEN 'sms' THEN $1::int ELSE $2::int END)`,
    [sms.keepDays, email.keepDays],
  );
  await pool.query(
    `DELETE FROM ${platformName(schema, 'received_sms')}
     WHERE received_at < now() - make_interval(days => $1)`,
    [sms.keepDays],
  );
}
