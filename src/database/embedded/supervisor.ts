import { realpathSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { removePidFile, livePidFiles, touchPidFile, withLock, type PidFile } from './pid-files.ts';
import { clusterAt, clusterUrl, readRecord } from './cluster.ts';
import { isKeptAlive } from './keep-alive.ts';
import { signal } from './processes.ts';
import { ensureServer, findServer, isAlive, stopServer, type Server } from './server.ts';

const tickMs = 250;
const retryMs = 5000;

/** Relative to the working folder, which follows the project if it is moved. */
const cluster = clusterAt('.');
const absoluteCluster = () => clusterAt(realpathSync.native('.'));

/**
 * Looks after the server in the working folder: restarts it if it dies while a command uses it,
 * and stops it once it has been idle for `idleMs`, or its folder is deleted, or on `dismissal`.
 */
export async function supervise(
  started: Server | undefined,
  idleMs: number,
  shutdown: AbortSignal,
): Promise<void> {
  let server = started;
  let lastUsed = performance.now();
  let lastChange = 0;
  const pidFile = ownPidFile();

  while (pidFile && touchPidFile(cluster, pidFile)) {
    try {
      const current = findServer(cluster);
      if (server && server.pid !== current?.pid) stopImmediately(server);
      server = current;
      if (shutdown.aborted) break;

      // A command that came and went between two ticks shows as a change to the folder.
      const change = statSync('.').mtimeMs;
      const isUsed = change !== lastChange || isLeased() || isKeptAlive(cluster);
      if (isUsed) lastUsed = performance.now();
      lastChange = change;

      if (!server && isLeased()) {
        server = await restart(pidFile);
      } else if (!isUsed && performance.now() - lastUsed > idleMs) {
        if (server && (await hasSessions(server))) lastUsed = performance.now();
        else if (await stopIfUnused(pidFile)) return;
      }
      await sleep(tickMs);
    } catch (error) {
      if (!touchPidFile(cluster, pidFile)) break;
      console.error('The supervisor will try again:', error);
      for (let waited = 0; waited < retryMs && touchPidFile(cluster, pidFile); waited += tickMs) {
        await sleep(tickMs);
      }
    }
  }
  if (server && isAlive(server)) {
    if (findServer(cluster)?.pid === server.pid) await stopServer(absoluteCluster(), server);
    else stopImmediately(server);
  }
}

function ownPidFile(): PidFile | undefined {
  try {
    return livePidFiles(cluster, 'keeper').find(({ pid }) => pid === process.pid);
  } catch {
    return undefined;
  }
}

function isLeased(): boolean {
  return livePidFiles(cluster, 'lease').length > 0;
}

/** Stops at once a server whose data has been deleted, since it has nothing to save. */
function stopImmediately(server: Server): void {
  if (isAlive(server)) signal(server.pid, process.platform === 'win32' ? 'SIGKILL' : 'SIGQUIT');
}

function restart(pidFile: PidFile): Promise<Server | undefined> {
  return withLock(cluster, async () =>
    touchPidFile(cluster, pidFile) ? ensureServer(absoluteCluster()) : undefined,
  );
}

/** Commands take their lease under the lock, so none can attach to a server that is stopping. */
function stopIfUnused(pidFile: PidFile): Promise<boolean> {
  return withLock(cluster, async () => {
    if (!touchPidFile(cluster, pidFile) || isLeased() || isKeptAlive(cluster)) return false;
    const server = findServer(cluster);
    if (server) await stopServer(absoluteCluster(), server);
    removePidFile(cluster, pidFile);
    return true;
  });
}

/** Whether psql, or any other program without a lease, is connected. */
async function hasSessions({ port }: Server): Promise<boolean> {
  try {
    const { Client } = await import('pg');
    const client = new Client({
      connectionString: clusterUrl(readRecord(cluster), port),
      connectionTimeoutMillis: retryMs,
    });
    await client.on('error', () => undefined).connect();
    const { rows } = await client
      .query(
        `SELECT FROM pg_stat_activity
         WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()`,
      )
      .finally(() => client.end());
    return rows.length > 0;
  } catch {
    // A server that cannot be asked must still be stopped in the end.
    return false;
  }
}
