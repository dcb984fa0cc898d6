/** Which processes are working jobs, so that the jobs of one that has died can be given to others. */
import { hostname } from 'node:os';
import { birthMark, type Database, platformName, processSpace } from '../../database/index.ts';

export const heartbeatSeconds = 3;
const silenceSeconds = 30;

export interface Presence {
  /** Says that the worker lives, and frees the jobs of those that do not. Tells whether any did not. */
  beat(): Promise<boolean>;
  leave(): Promise<void>;
}

/**
 * A worker on this machine is known to be dead as soon as its process is gone; one elsewhere, once
 * it has been silent. A session's advisory lock would be simpler, but cannot pass through a pooler.
 */
export function presenceOf({ pool, schema }: Database, id: string): Presence {
  const workers = platformName(schema, 'queue_workers');
  const machine = `${hostname()} ${processSpace()}`;
  const mark = birthMark(process.pid);
  let lastOutage = -Infinity;

  async function release(ids: readonly string[]): Promise<void> {
    await pool.query(
      `WITH gone AS (DELETE FROM ${workers} WHERE id = ANY ($1))
       SELECT ${platformName(schema, 'force_unlock_workers')}($1)`,
      [ids],
    );
  }

  async function endedHere(): Promise<string[]> {
    const { rows } = await pool.query<{ id: string; pid: number; birth_mark: string | null }>(
      `SELECT id, pid, birth_mark FROM ${workers} WHERE machine = $1 AND id <> $2`,
      [machine, id],
    );
    return rows.filter((row) => birthMark(row.pid) !== row.birth_mark).map((row) => row.id);
  }

  async function silent(): Promise<string[]> {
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

  async function beat(): Promise<boolean> {
    await pool.query(
      `INSERT INTO ${workers} (id, machine, pid, birth_mark) VALUES ($1, $2, $3, $4)
       ON CONFLICT (id) DO UPDATE SET seen_at = now()`,
      [id, machine, process.pid, mark],
    );
    // What kept this worker from the database may have kept the others too.
    const isFair = performance.now() - lastOutage > silenceSeconds * 1000;
    const dead = [...(await endedHere()), ...(isFair ? await silent() : [])];
    if (dead.length > 0) await release(dead);
    return dead.length > 0;
  }

  return {
    beat: () =>
      beat().catch((error: unknown) => {
        lastOutage = performance.now();
        throw error;
      }),
    leave: () => release([id]),
  };
}
