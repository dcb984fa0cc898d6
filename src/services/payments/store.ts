/**
 * Our own record of each payment. The app's two tables of records are only copies of it, since
 * the app may change or delete their rows.
 */
import type { ClientBase } from 'pg';
import { type Database, platformName, type Store } from '../../database/index.ts';
import { type Payment, type PaymentUpdate, unsettledStatuses } from './payment.ts';

export const paymentsStore: Store = {
  name: 'payments',
  steps: [
    `CREATE TABLE payments (
  id uuid PRIMARY KEY,
  created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
  payer jsonb NOT NULL,
  payee jsonb NOT NULL,
  currency text NOT NULL,
  amount integer NOT NULL,
  with_reference boolean NOT NULL,
  reference text,
  note text,
  made_in_production boolean NOT NULL,
  secret text NOT NULL,
  status text NOT NULL,
  message text NOT NULL,
  route jsonb,
  comm_id text,
  receipt text,
  attempts integer NOT NULL DEFAULT 0,
  sending_since timestamptz,
  in_doubt_since timestamptz
);
CREATE INDEX ON payments (created_at);
CREATE TABLE payment_updates (
  payment_id uuid REFERENCES payments ON DELETE CASCADE,
  position bigint GENERATED ALWAYS AS IDENTITY,
  status text NOT NULL,
  message text NOT NULL,
  at timestamptz NOT NULL DEFAULT clock_timestamp(),
  callback text NOT NULL CHECK (callback IN ('waiting', 'done', 'abandoned')),
  PRIMARY KEY (payment_id, position)
);
CREATE TABLE payment_tokens (id text PRIMARY KEY, sealed text, expires_at timestamptz)`,
  ],
};

const selectFrom = (schema: string) =>
  `SELECT id, created_at AS "createdAt", payer, payee, currency, amount,
     with_reference AS "withReference", reference, note, made_in_production AS "madeInProduction",
     secret, status, message, route, comm_id AS "commId", receipt, attempts,
     sending_since AS "sendingSince", in_doubt_since AS "inDoubtSince"
   FROM ${platformName(schema, 'payments')}`;

export async function findPayment(
  { pool, schema }: Database,
  id: string,
): Promise<Payment | undefined> {
  const { rows } = await pool.query<Payment>(`${selectFrom(schema)} WHERE id = $1`, [id]);
  return rows[0];
}

/** Whoever else would change the payment waits until this transaction ends. */
export async function lockPayment(
  client: ClientBase,
  schema: string,
  id: string,
): Promise<Payment | undefined> {
  const text = `${selectFrom(schema)} WHERE id = $1 FOR NO KEY UPDATE`;
  return (await client.query<Payment>(text, [id])).rows[0];
}

/** Newest first. */
export async function listPayments(
  { pool, schema }: Database,
  { limit = 100, offset = 0 } = {},
): Promise<Payment[]> {
  const text = `${selectFrom(schema)} ORDER BY created_at DESC, id LIMIT $1 OFFSET $2`;
  return (await pool.query<Payment>(text, [limit, offset])).rows;
}

/** Oldest first. */
export async function unsettledPayments({ pool, schema }: Database): Promise<Payment[]> {
  const text = `${selectFrom(schema)} WHERE status = ANY($1) ORDER BY created_at, id`;
  return (await pool.query<Payment>(text, [unsettledStatuses])).rows;
}

/** Oldest first. */
export async function historyOf({ pool, schema }: Database, id: string): Promise<PaymentUpdate[]> {
  const { rows } = await pool.query<PaymentUpdate>(
    `SELECT status, message, at, callback FROM ${platformName(schema, 'payment_updates')}
     WHERE payment_id = $1 ORDER BY position`,
    [id],
  );
  return rows;
}
