/** Which processes are working jobs, so that the jobs of one that has died can be given to others. */
import { hostname } from 'node:os';
import {
  processStartTime,
  type Database,
  platformName,
  pidNamespace,
} from '../../database/index.ts';

export const heartbeatSeconds = 3;
const silenceSeconds = 30;

/** None of these rejects: an outage is reported once, and each is false while it lasts. */
export interface Heartbeat {
  isReachable(): Promise<boolean>;
  /** Says that the worker lives, and frees the jobs of those that do not. Tells whether any did not. */
  beat(id: string): Promise<boolean>;
  /** Frees whatever the worker still has locked, now or with the next beat that gets through. */
  leave(id: string): Promise<boolean>;
}

/**
 * A worker on this machine is known to be dead as soon as its process is gone; one elsewhere, once
 * it has been silent. A session's advisory lock would be simpler, but cannot pass through a pooler.
 */
export function createHeartbeat(
  { pool, schema }: Database,
  onOutage: (error: unknown) => void,
): Heartbeat {
  const workers = platformName(schema, 'queue_workers');
  const machine = `${hostname()} ${pidNamespace()}`;
  const mark = processStartTime(process.pid);
  const departed = new Set<string>();
  let lastOutage = -Infinity;
  let isDown = false;

  async function guarded(work: () => Promise<boolean>): Promise<boolean> {
    try {
      const answer = await work();
      isDown = false;
      return answer;
    } catch (error) {
      if (!isDown) onOutage(error);
      isDown = true;
      lastOutage = performance.now();
      return false;
    }
  }

  async function release(ids: readonly string[]): Promise<boolean> {
    if (ids.length === 0) return false;
    await pool.query(
      `WITH gone AS (DELETE FROM ${workers} WHERE id = ANY ($1))
       SELECT ${platformName(schema, 'force_unlock_workers')}($1)`,
      [ids],
    );
    for (const id of ids) departed.delete(id);
    return true;
  }

  async function endedHere(self: string): Promise<string[]> {
    const { rows } = await pool.query<{ id: string; pid: number; birth_mark: string | null }>(
      `SELECT id, pid, birth_mark FROM ${workers} WHERE machine = $1 AND id <> $2`,
      [machine, self],
    );
    return rows.filter((row) => processStartTime(row.pid) !== row.birth_mark).map((row) => row.id);
  }

  async function silent(): Promise<string[]> {
    // What kept this process from the database may have kept the others too.
    if (performance.now() - lastOutage < silenceSeconds * 1000) return [];
    const { rows } = await pool.query<{ id: string }>(
      `SELECT id FROM (
         SELECT id, seen_at FROM ${workers}
         UNION ALL
         SELECT locked_by, locked_at FROM ${platformName(schema, 'jobs')} WHERE locked_by IS NOT NULL
       ) AS signs
       GROUP BY id
       HAVING max(seen_at) < now() - make_interval(secs => $1)`,
      [silenceSeconds],
    );
    return rows.map((row) => row.id);
  }

  return {
    isReachable: () => guarded(() => pool.query(`SELECT FROM ${workers} LIMIT 0`).then(() => true)),
    beat: (id) =>
      guarded(async () => {
        await pool.query(
          `INSERT INTO ${workers} (id, machine, pid, birth_mark) VALUES ($1, $2, $3, $4)
           ON CONFLICT (id) DO UPDATE SET seen_at = now()`,
          [id, machine, process.pid, mark],
        );
        return release([...departed, ...(await endedHere(id)), ...(await silent())]);
      }),
    leave: (id) => guarded(() => release([...departed.add(id)])),
  };
}
