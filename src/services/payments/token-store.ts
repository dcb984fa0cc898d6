/**
 * Keeps providers' access tokens where every process finds them. M-Pesa revokes a token when it
 * issues the next, so processes that signed in each for itself would keep locking each other out.
 */
import { hkdfSync } from 'node:crypto';
import { type Database, platformName, withTransaction } from '../../database/index.ts';
import { expected } from '../../model/index.ts';
import { seal, unseal } from '../credentials/index.ts';
import type { TokenStore } from './drivers/tokens.ts';

export function tokenStore(database: Database, timeoutSeconds: number): TokenStore {
  const tokens = platformName(database.schema, 'payment_tokens');
  // A machine that vanishes while it is signing in must not hold up the others for good.
  const idleTimeoutMilliseconds = Math.ceil((timeoutSeconds + 10) * 1000);

  return (login, isUsable, signIn) =>
    withTransaction(database, async (client) => {
      // Only someone who could sign in anyway can find the token, or read it.
      const derive = (use: string) => Buffer.from(hkdfSync('sha256', login, '', use, 32));
      const [id, key] = [derive('id').toString('hex'), derive('key')];

      await client.query(
        `SET LOCAL idle_in_transaction_session_timeout = ${idleTimeoutMilliseconds}`,
      );
      const { rows } = await client.query<{ sealed: string | null; seconds: number }>(
        `INSERT INTO ${tokens} (id) VALUES ($1) ON CONFLICT (id) DO UPDATE SET id = $1
         RETURNING sealed, extract(epoch FROM expires_at - clock_timestamp())::float8 AS seconds`,
        [id],
      );
      const { sealed, seconds } = expected(rows[0], "the token's row");
      const text = sealed && unseal(sealed, id, [key]);
      if (text && isUsable({ text, seconds })) return { text, seconds };

      const token = await signIn();
      await client.query(
        `UPDATE ${tokens} SET sealed = $2, expires_at = clock_timestamp() + make_interval(secs => $3)
         WHERE id = $1`,
        [id, seal(token.text, id, key), token.seconds],
      );
      return token;
    });
}
