/** The PostgreSQL that each project has of its own, shared by its commands and stopped when idle. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expected, Failure } from '../../model/index.ts';
import { errorCode } from '../error-code.ts';
import {
  removePidFile,
  livePidFiles,
  createPidFile,
  refuseIfRunningElsewhere,
  withLock,
  type PidFile,
} from './pid-files.ts';
import { clusterAt, createCluster, readRecord, type Cluster } from './cluster.ts';
import { connectionRefusal, diskFull } from './failures.ts';
import { clearKeepAlive, keepAliveUntil } from './keep-alive.ts';
import { processStartTime } from './processes.ts';
import { ensureServer, findServer, hasLostPrograms, stopServer } from './server.ts';

/** Where the server's files are, relative to the project. */
export const embeddedFolder = join('.helium', 'postgres');

export interface LeaseOptions {
  /** How long the server stays up once nothing uses it. The command that starts it decides. */
  readonly idleSeconds?: number;
  /** Keeps it up for at least this long from now, for programs that are given its URL. */
  readonly keepAliveSeconds?: number;
}

/** The server runs for as long as any process has a lease. A lease ends with its process. */
export interface Lease {
  readonly url: string;
  release(): void;
  /** Says why the server has refused a connection, which is never the fault of its address. */
  explain(error: unknown): unknown;
}

/** Attaches to the project's server, after creating or starting it if need be. */
export function leaseEmbedded(
  projectDirectory: string,
  { idleSeconds = 30, keepAliveSeconds: holdSeconds }: LeaseOptions = {},
): Promise<Lease> {
  const cluster = clusterAt(join(projectDirectory, embeddedFolder));
  return withCluster(cluster, async () => {
    if (!fs.existsSync(cluster.data)) await createCluster(cluster);
    readRecord(cluster);
    if (findServer(cluster) && hasLostPrograms(cluster)) await stopAll(cluster);
    // The supervisor comes first, so that there is no moment at which kill -9 would orphan the server.
    const supervised = livePidFiles(cluster, 'keeper').length > 0;
    const supervisor = supervised ? undefined : await spawnSupervisor(cluster, idleSeconds);
    try {
      const { url, ...server } = await ensureServer(cluster);
      supervisor?.write(JSON.stringify(server));
      if (holdSeconds) keepAliveUntil(cluster, Date.now() + holdSeconds * 1000);
      const lease = createPidFile(cluster, 'lease');
      return {
        url,
        release: () => removePidFile(cluster, lease),
        explain: (error) => connectionRefusal(cluster, error),
      };
    } finally {
      supervisor?.end();
    }
  });
}

/** Stops the project's server now, and says whether it was running. */
export async function stopEmbedded(
  projectDirectory: string,
  { force = false } = {},
): Promise<boolean> {
  const cluster = clusterAt(join(projectDirectory, embeddedFolder));
  if (!fs.existsSync(cluster.directory)) return false;
  const { server, supervisors } = await withCluster(cluster, async () => {
    const server = findServer(cluster);
    const users = new Set(livePidFiles(cluster, 'lease').map(({ pid }) => pid));
    if (server && users.size > 0 && !force) {
      throw new Failure(
        `The embedded PostgreSQL is in use by another command (process ${[...users].join(', ')}).`,
        { remedy: 'Stop that command first, or add --force.' },
      );
    }
    const supervisors = await stopAll(cluster);
    clearKeepAlive(cluster);
    return { server, supervisors };
  });
  // A supervisor leaves at its next look at its PID file, and then nothing has the folder open.
  for (
    let tries = 0;
    tries < 100 && supervisors.some(({ pid }) => processStartTime(pid));
    tries++
  ) {
    await sleep(20);
  }
  return server !== undefined;
}

/** Stops the server and dismisses its supervisors, which it gives. Needs the lock. */
async function stopAll(cluster: Cluster): Promise<PidFile[]> {
  const server = findServer(cluster);
  if (server) await stopServer(cluster, server);
  const supervisors = livePidFiles(cluster, 'keeper');
  for (const supervisor of supervisors) removePidFile(cluster, supervisor);
  return supervisors;
}

/** Does `work` under the cluster's lock, and explains what the file system refuses. */
async function withCluster<T>(cluster: Cluster, work: () => Promise<T>): Promise<T> {
  try {
    if (!fs.existsSync(cluster.data)) makeFolder(cluster);
    await refuseIfRunningElsewhere(cluster);
    return await withLock(cluster, work);
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    if (errorCode(error) === 'ENOSPC') throw diskFull(cluster, error);
    throw new Failure(`The embedded PostgreSQL cannot use its folder: ${error.message}.`, {
      remedy: `Check that ${cluster.directory} is yours to write (was it made with sudo?) and that the disk has room, or give a server of your own with --database-url.`,
      cause: error,
    });
  }
}

function makeFolder({ directory }: Cluster): void {
  fs.mkdirSync(dirname(directory), { recursive: true });
  const ignoreFile = join(dirname(directory), '.gitignore');
  if (!fs.existsSync(ignoreFile)) fs.writeFileSync(ignoreFile, '*\n');
  fs.mkdirSync(directory, { recursive: true, mode: 0o700 });
}

/** Gives the supervisor's input, on which it waits to hear of the server. */
async function spawnSupervisor(
  cluster: Cluster,
  idleSeconds: number,
): Promise<NodeJS.WritableStream> {
  const entry = createRequire(import.meta.url).resolve('#supervisor');
  const log = fs.openSync(cluster.log, 'a', 0o600);
  const supervisor = spawn(process.execPath, [entry, String(idleSeconds * 1000)], {
    cwd: cluster.directory,
    // A debugger or a loader is meant for the command, and might not be found from that folder.
    env: { ...process.env, NODE_OPTIONS: undefined },
    stdio: ['pipe', log, log],
    detached: true,
    windowsHide: true,
  });
  fs.closeSync(log);
  await once(supervisor, 'spawn');
  supervisor.unref();
  createPidFile(cluster, 'keeper', expected(supervisor.pid, "the supervisor's process id"));
  return expected(supervisor.stdin, "the supervisor's input").on('error', () => undefined);
}
