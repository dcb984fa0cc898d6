/** Which processes are working jobs, so that the jobs of one that has died can be given to others. */
import { hostname } from 'node:os';
import {
  processStartTime,
  type Database,
  platformName,
  pidNamespace,
} from '../../database/index.ts';

export const heartbeatSeconds = 3;
const timeoutSeconds = 30;

/** None of these rejects. An outage is reported once, and each returns false while it lasts. */
export interface Heartbeat {
  isReachable(): Promise<boolean>;
  /**
   * Records that the worker is alive, and unlocks the jobs of dead workers. True if there were any.
   */
  beat(id: string): Promise<boolean>;
  /** Unlocks whatever the worker still has locked, now or with the next heartbeat that succeeds. */
  leave(id: string): Promise<boolean>;
}

/**
 * A worker on this machine is known to be dead as soon as its process is gone. One elsewhere is
 * taken for dead when its heartbeat times out. A session's advisory lock would be simpler, but does
 * not work through a pooler.
 */
export function createHeartbeat(
  { pool, schema }: Database,
  onOutage: (error: unknown) => void,
): Heartbeat {
  const workers = platformName(schema, 'queue_workers');
  const machine = `${hostname()} ${pidNamespace()}`;
  const startTime = processStartTime(process.pid);
  const stopped = new Set<string>();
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
    for (const id of ids) stopped.delete(id);
    return true;
  }

  async function deadLocalWorkers(self: string): Promise<string[]> {
    const { rows } = await pool.query<{ id: string; pid: number; birth_mark: string | null }>(
      `SELECT id, pid, birth_mark FROM ${workers} WHERE machine = $1 AND id <> $2`,
      [machine, self],
    );
    return rows.filter((row) => processStartTime(row.pid) !== row.birth_mark).map((row) => row.id);
  }

  async function timedOutWorkers(): Promise<string[]> {
    // What kept this process from the database may have kept the others too.
    if (performance.now() - lastOutage < timeoutSeconds * 1000) return [];
    const { rows } = await pool.query<{ id: string }>(
      `SELECT id FROM (
         SELECT id, seen_at FROM ${workers}
         UNION ALL
         SELECT locked_by, locked_at FROM ${platformName(schema, 'jobs')} WHERE locked_by IS NOT NULL
       ) AS signs
       GROUP BY id
       HAVING max(seen_at) < now() - make_interval(secs => $1)`,
      [timeoutSeconds],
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
          [id, machine, process.pid, startTime],
        );
        return release([...stopped, ...(await deadLocalWorkers(id)), ...(await timedOutWorkers())]);
      }),
    leave: (id) => guarded(() => release([...stopped.add(id)])),
  };
}
