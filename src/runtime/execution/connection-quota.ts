/** Long computations may hold half of a pool's connections. The rest stay free for short requests. */
import { type Database, Unavailable } from '../../database/index.ts';
import type { Session } from '../sql/session.ts';

const longComputations = new WeakMap<Database['pool'], Set<Session>>();

/** Throws if the session must end its transaction. Those that began to compute first may go on. */
export function checkConnectionQuota({ pool }: Database, session: Session): void {
  const known = [...(longComputations.get(pool) ?? []), session];
  const holding = new Set(known.filter(({ begun }) => begun));
  longComputations.set(pool, holding);
  if (pool.waitingCount > 0 && [...holding].indexOf(session) >= pool.options.max / 2)
    throw new Unavailable('Too many long computations are holding connections to the database.');
}
