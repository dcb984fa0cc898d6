/** Attempts are counted in PostgreSQL, so the limits hold over any number of processes. */
import { isIPv6 } from 'node:net';
import type { Tables } from './store.ts';

/** A whole clinic may share one address, so an address is allowed more than a number. */
const attemptLimits = {
  password: { minutes: 15, perNumber: 10, perAddress: 100 },
  'send-code': { minutes: 60, perNumber: 3, perAddress: 20 },
  code: { minutes: 15, perNumber: 5, perAddress: 50 },
  'second-factor': { minutes: 60, perNumber: 10, perAddress: 100 },
} as const;

export interface Attempt {
  readonly kind: keyof typeof attemptLimits;
  /** Attempts are counted whether or not any user has this number. */
  readonly mobile: string;
  readonly address: string;
}

export interface Throttled {
  readonly outcome: 'throttled';
  readonly seconds: number;
}

/** One subscriber to IPv6 has a whole /64. */
export function networkOf(address: string): string {
  const [plain = address] = address.replace(/^::ffff:(?=\d+\.)/i, '').split('%');
  if (!isIPv6(plain)) return plain;
  const [head = [], tail = []] = plain.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => parseInt(group, 16).toString(16))
    .join(':');
}

const ofNumber = ({ kind, mobile }: Omit<Attempt, 'address'>) => `${kind} number ${mobile}`;
const ofAddress = ({ kind, address }: Attempt) => `${kind} address ${networkOf(address)}`;

/**
 * Counts the attempt before it is checked, so that simultaneous attempts cannot exceed the limit.
 */
export async function countAttempt(
  { query, table }: Tables,
  attempt: Attempt,
): Promise<Throttled | undefined> {
  const { minutes, perNumber, perAddress } = attemptLimits[attempt.kind];
  await query(
    `DELETE FROM ${table('attempts')} WHERE subject IN (
       SELECT subject FROM ${table('attempts')} WHERE expires_at < now() LIMIT 100 FOR UPDATE SKIP LOCKED)`,
  );
  // The address goes first: one that is over its limit must not go on to lock numbers out.
  for (const [subject, limit] of [
    [ofAddress(attempt), perAddress],
    [ofNumber(attempt), perNumber],
  ] as const) {
    const [row] = await query<{ count: number; seconds: number }>(
      `INSERT INTO ${table('attempts')} AS a VALUES ($1, 1, now() + make_interval(mins => $2))
       ON CONFLICT (subject) DO UPDATE SET
         count = CASE WHEN a.expires_at > now() THEN a.count + 1 ELSE 1 END,
         expires_at = CASE WHEN a.expires_at > now() THEN a.expires_at ELSE excluded.expires_at END
       RETURNING count, ceil(extract(epoch FROM expires_at - now()))::integer AS seconds`,
      [subject, minutes],
    );
    if (row && row.count > limit) return { outcome: 'throttled', seconds: row.seconds };
  }
  return undefined;
}

/**
 * A success clears the number's count. The address's count falls by only one, or anyone with an
 * account could reset it.
 */
export async function recordSuccessfulAttempt(tables: Tables, attempt: Attempt): Promise<void> {
  const { query, table } = tables;
  await query(`UPDATE ${table('attempts')} SET count = count - 1 WHERE subject = $1`, [
    ofAddress(attempt),
  ]);
  await clearAttempts(tables, attempt);
}

export async function clearAttempts(
  { query, table }: Tables,
  attempt: Omit<Attempt, 'address'>,
): Promise<void> {
  await query(`DELETE FROM ${table('attempts')} WHERE subject = $1`, [ofNumber(attempt)]);
}
