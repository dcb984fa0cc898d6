import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure } from '../../model/index.ts';
import { errorCode } from '../error-code.ts';
import { handOver, serverAccount } from './account.ts';
import { clusterUrl, readRecord, writeRecord, type Cluster } from './cluster.ts';
import { diskFailure } from './failures.ts';
import { isServerWith, signal } from './processes.ts';
import { programFailure, runProgram } from './programs.ts';

export interface Server {
  readonly pid: number;
  readonly port: number;
  /** False while it starts or stops. */
  readonly ready: boolean;
  readonly label: string;
}

const timeoutMs = 120_000;
const orphanTimeoutMs = 15_000;
const maxLogBytes = 5_000_000;

const postmasterFile = (cluster: Cluster) => join(cluster.data, 'postmaster.pid');

/**
 * An argument that ties a server to its data. A folder keeps its inode when it is moved, and a
 * copy, which has the original's postmaster.pid in it, gets another.
 */
function labelOf(cluster: Cluster): string {
  return `--cluster_name=helium-${fs.statSync(cluster.data, { bigint: true }).ino}`;
}

export function isAlive({ pid, label }: Server): boolean {
  return isServerWith(pid, label);
}

/** The server that is running on this data, whatever postmaster.pid may claim. */
export function findServer(cluster: Cluster): Server | undefined {
  try {
    const lines = fs.readFileSync(postmasterFile(cluster), 'utf8').split('\n');
    const server = {
      pid: Number(lines[0]),
      port: Number(lines[3]),
      ready: lines[7]?.trim() === 'ready',
      label: labelOf(cluster),
    };
    return server.pid > 0 && isAlive(server) ? server : undefined;
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/**
 * Whether the running server's programs have been deleted or moved, as with `node_modules`. It then
 * still answers, but cannot load what it has yet to use, such as PL/pgSQL.
 */
export function hasLostPrograms(cluster: Cluster): boolean {
  const commandFile = join(cluster.data, 'postmaster.opts');
  if (!fs.existsSync(commandFile)) return false;
  const [program = ''] = fs.readFileSync(commandFile, 'utf8').split(' "');
  return program !== '' && !fs.existsSync(program);
}

/** Starts the cluster's server unless it is running, and waits until it is ready. Needs the lock. */
export async function ensureServer(
  cluster: Cluster,
  settings: string[] = [],
): Promise<Server & { readonly url: string }> {
  const record = readRecord(cluster);
  const began = performance.now();
  while (performance.now() - began < timeoutMs) {
    const server = findServer(cluster);
    if (server?.ready) return { ...server, url: clusterUrl(record, server.port) };
    if (server) {
      await sleep(20);
      continue;
    }

    const port = await freePort(record.port);
    if (port !== record.port) writeRecord(cluster, { ...record, port });
    prepareDataFolder(cluster);
    const options = [
      labelOf(cluster),
      `--port=${port}`,
      '--listen_addresses=127.0.0.1',
      '--unix_socket_directories=',
      // Ends the query of a command that was killed, and so frees its locks.
      ...(process.platform === 'win32' ? [] : ['--client_connection_check_interval=1000']),
      ...settings,
    ];
    const args = ['start', '--silent', `--timeout=${timeoutMs / 1000}`, '-o', options.join(' ')];
    const outcome = await runProgram('pg_ctl', args, cluster);
    if (outcome.succeeded) continue;

    // These pass: another program took the port, or the children of a killed server are leaving.
    const transient = /could not bind|still in use|already exists/.test(outcome.output);
    if (!transient || performance.now() - began > orphanTimeoutMs) {
      throw diskFailure(cluster, outcome.output) ?? programFailure('start', outcome, cluster.log);
    }
    await sleep(200);
  }
  throw timeoutFailure(cluster, 'become ready');
}

/** Undoes what a crash, or a copy of the project, leaves that PostgreSQL would refuse. */
function prepareDataFolder(cluster: Cluster): void {
  // Safe, since shared memory keeps a new server out while any process of the old one lives.
  fs.rmSync(postmasterFile(cluster), { force: true });
  const account = serverAccount(cluster.data);
  if (account && fs.statSync(cluster.data).uid !== account.uid) handOver(cluster.data, account);
  fs.chmodSync(cluster.directory, 0o700);
  fs.chmodSync(cluster.data, 0o700);
  const logBytes = fs.statSync(cluster.log, { throwIfNoEntry: false })?.size ?? 0;
  if (logBytes > maxLogBytes) fs.truncateSync(cluster.log);
}

async function freePort(preferred = 0): Promise<number> {
  const probe = createServer().listen(preferred, '127.0.0.1');
  try {
    await once(probe, 'listening');
  } catch (error) {
    if (preferred === 0) throw error;
    return freePort();
  }
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** Ends open sessions, writes everything to disk and waits for the server to go. */
export async function stopServer(cluster: Cluster, server: Server): Promise<void> {
  if (process.platform === 'win32') await runProgram('pg_ctl', ['stop', '--mode=fast'], cluster);
  else signal(server.pid, 'SIGINT');
  const began = performance.now();
  while (isAlive(server)) {
    if (performance.now() - began > timeoutMs) throw timeoutFailure(cluster, 'stop');
    await sleep(10);
  }
}

function timeoutFailure(cluster: Cluster, what: string): Failure {
  return new Failure(`The embedded PostgreSQL did not ${what} in ${timeoutMs / 1000} seconds.`, {
    remedy: `See what it is doing in ${cluster.log}, then try again.`,
  });
}
