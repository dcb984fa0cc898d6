/**
 * Each SMS that has arrived, until its function has committed. The transaction that runs the
 * function also takes the message out, so it is neither lost nor run twice.
 */
import { createHash } from 'node:crypto';
import type { ClientBase } from 'pg';
import { type Database, platformName, type Store } from '../../database/index.ts';
import { expected } from '../../model/index.ts';
import { parseMobile } from '../phone-numbers/index.ts';
import { task } from '../queue/tasks.ts';

export const retryInbound = task<{ id: string }>('receive-sms');

/** Of an entry's job, and of its fault. */
export const inboxKey = (id: string) => `inbox ${id}`;

export const inboxStore: Store = {
  name: 'inbox',
  steps: [
    `CREATE TABLE inbox (
  id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  received_at timestamptz NOT NULL DEFAULT clock_timestamp(),
  digest bytea NOT NULL,
  sms json,
  made_in_production boolean NOT NULL,
  status text NOT NULL DEFAULT 'waiting' CHECK (status IN ('waiting', 'failed', 'handled')),
  attempts integer NOT NULL DEFAULT 0,
  error text
);
CREATE INDEX ON inbox (digest)`,
  ],
};

/** It is stored as JSON. */
export interface InboundSms {
  /** Of the function, as in its annotation. */
  readonly description: string;
  readonly from: string;
  /** Whether a plus has been taken off `from`, without which it might be read as a national number. */
  readonly hadPlus?: boolean;
  readonly text: string;
  /** All that the gateway sent, as the text of a JSON object. */
  readonly fields: string;
  /** A message whose id has come through the same gateway before is not handled again. */
  readonly origin?: { readonly gateway: string; readonly id: string };
}

export interface InboxEntry {
  readonly id: string;
  readonly receivedAt: Date;
  readonly sms: InboundSms;
  readonly madeInProduction: boolean;
  readonly status: 'waiting' | 'failed';
  /** How many have failed. */
  readonly attempts: number;
  readonly error: string | null;
}

interface Connection {
  readonly client: Pick<ClientBase, 'query'>;
  readonly schema: string;
}

const inboxOf = (schema: string) => platformName(schema, 'inbox');

/** A provider's ids are unique, but those of the generic gateway may be counted for each sender. */
export function idScopeOf(gateway: string, from: string): string {
  return gateway === 'generic' ? `${gateway} ${parseMobile(from) ?? from}` : gateway;
}

function digestOf({ description, origin, from, text }: InboundSms): Buffer {
  const identity = origin ? [idScopeOf(origin.gateway, from), origin.id, 'id'] : [from, text];
  return createHash('sha256')
    .update(JSON.stringify([description, ...identity]))
    .digest();
}

export async function storeInbound(
  { client, schema }: Connection,
  sms: InboundSms,
  production: boolean,
): Promise<string> {
  const { rows } = await client.query<{ id: string }>(
    `INSERT INTO ${inboxOf(schema)} (digest, sms, made_in_production) VALUES ($1, $2, $3) RETURNING id`,
    [digestOf(sms), sms, production],
  );
  return expected(rows[0], 'the new entry').id;
}

/**
 * A gateway that was told of a failure may send the message again. This is the entry that it then
 * has already. Without an id, the same text from the same number is taken for that repeat.
 */
export async function failedBefore({ pool, schema }: Database, sms: InboundSms) {
  const { rows } = await pool.query<{ id: string }>(
    `SELECT id FROM ${inboxOf(schema)} WHERE digest = $1 AND attempts > 0 ORDER BY received_at LIMIT 1`,
    [digestOf(sms)],
  );
  return rows[0]?.id;
}

/** False if it has been handled already. */
export async function removeInbound({ client, schema }: Connection, id: string): Promise<boolean> {
  const { rows } = await client.query<{ isNew: boolean }>(
    `DELETE FROM ${inboxOf(schema)} WHERE id = $1 RETURNING status <> 'handled' AS "isNew"`,
    [id],
  );
  return rows[0]?.isNew ?? false;
}

/** As `removeInbound`, but the digest stays for a day, for a gateway that may yet send it again. */
export async function markHandled({ client, schema }: Connection, id: string): Promise<boolean> {
  const { rowCount } = await client.query(
    `UPDATE ${inboxOf(schema)} SET status = 'handled', sms = NULL, error = NULL, received_at = now()
     WHERE id = $1 AND status <> 'handled'`,
    [id],
  );
  return rowCount === 1;
}

/** Undefined if the message has been handled meanwhile. */
export async function recordInboundFailure(
  { client, schema }: Connection,
  id: string,
  error: string,
  mostAttempts: number,
) {
  const { rows } = await client.query<Pick<InboxEntry, 'status' | 'attempts'>>(
    `UPDATE ${inboxOf(schema)} SET attempts = attempts + 1, error = $2,
       status = CASE WHEN attempts + 1 < $3 THEN 'waiting' ELSE 'failed' END
     WHERE id = $1 AND status <> 'handled' RETURNING status, attempts`,
    [id, error.replaceAll('\0', '').slice(0, 1000), mostAttempts],
  );
  return rows[0];
}

/** All that have yet to be handled, oldest first, or the one with this id. */
export async function readInbox({ pool, schema }: Database, id?: string): Promise<InboxEntry[]> {
  const { rows } = await pool.query<InboxEntry>(
    `SELECT id, received_at AS "receivedAt", sms, made_in_production AS "madeInProduction", status,
       attempts, error
     FROM ${inboxOf(schema)} WHERE status <> 'handled' AND ($1::uuid IS NULL OR id = $1)
     ORDER BY received_at`,
    [id],
  );
  return rows;
}

export async function countInbox({ pool, schema }: Database) {
  const { rows } = await pool.query<{ waiting: number; failed: number }>(
    `SELECT count(*) FILTER (WHERE status = 'waiting' AND attempts > 0)::int AS waiting,
       count(*) FILTER (WHERE status = 'failed')::int AS failed
     FROM ${inboxOf(schema)}`,
  );
  return expected(rows[0], 'the counts');
}

/** A message that has failed stays until the operator replays or discards it. */
export async function sweepInbox({ pool, schema }: Database): Promise<void> {
  await pool.query(
    `DELETE FROM ${inboxOf(schema)} WHERE status = 'handled' AND received_at < now() - interval '1 day'`,
  );
}
