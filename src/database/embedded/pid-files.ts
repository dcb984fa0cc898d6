import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure } from '../../model/index.ts';
import type { Cluster } from './cluster.ts';
import { processStartTime, pidNamespace } from './processes.ts';

/**
 * An empty file in the cluster's folder, whose name gives a process and its role: it may start or
 * stop the server (`lock`), uses it (`lease`), or is its supervisor (`keeper`). A PID file counts
 * only while its process lives, so kill -9 leaves nothing to repair.
 */
export interface PidFile {
  readonly name: string;
  readonly kind: PidFileKind;
  readonly pid: number;
}

type PidFileKind = 'lock' | 'lease' | 'keeper';

/** The folder's inode is part of it, so that PID files copied with a project count for nothing. */
function namePrefix(cluster: Cluster, kind: PidFileKind, pid: number): string {
  const { ino } = fs.statSync(cluster.directory, { bigint: true });
  return [kind, pid, pidNamespace(), processStartTime(pid) ?? 'gone', ino, ''].join('.');
}

export function createPidFile(cluster: Cluster, kind: PidFileKind, pid = process.pid): PidFile {
  const name = namePrefix(cluster, kind, pid) + randomBytes(4).toString('hex');
  fs.writeFileSync(join(cluster.directory, name), '');
  return { name, kind, pid };
}

export function removePidFile(cluster: Cluster, { name }: PidFile): void {
  fs.rmSync(join(cluster.directory, name), { force: true });
}

function allPidFiles(cluster: Cluster, kind: PidFileKind): PidFile[] {
  return fs
    .readdirSync(cluster.directory)
    .map((name) => ({ name, kind, pid: Number(name.split('.')[1]) }))
    .filter(({ name, pid }) => name.startsWith(`${kind}.`) && pid > 0);
}

function isRemoteSupervisor({ name, kind }: PidFile): boolean {
  return kind === 'keeper' && name.split('.')[2] !== pidNamespace();
}

/** Also clears away the PID files that are known to count no longer. */
export function livePidFiles(cluster: Cluster, kind: PidFileKind): PidFile[] {
  return allPidFiles(cluster, kind).filter((file) => {
    const { name, pid } = file;
    const live =
      processStartTime(pid) !== undefined && name.startsWith(namePrefix(cluster, kind, pid));
    if (!live && !isRemoteSupervisor(file)) removePidFile(cluster, file);
    return live;
  });
}

const lockTimeoutMs = 300_000;

/**
 * Each contender makes its PID file and then looks for others, so two can never both see none. Unlike
 * one lock file, this needs no breaking of a stale lock, which two processes could do at once.
 */
export async function withLock<T>(cluster: Cluster, work: () => Promise<T>): Promise<T> {
  const began = performance.now();
  for (;;) {
    const mine = createPidFile(cluster, 'lock');
    try {
      const other = livePidFiles(cluster, 'lock').find(({ name }) => name !== mine.name);
      if (!other) return await work();
      if (performance.now() - began > lockTimeoutMs) {
        throw new Failure(`Process ${other.pid} is holding up the embedded PostgreSQL.`, {
          remedy: 'Resume it if it is suspended, or end it, and try again.',
        });
      }
    } finally {
      removePidFile(cluster, mine);
    }
    await sleep(5 + Math.random() * 45);
  }
}

const heartbeatTimeoutMs = 3000;

/** Shows that a PID file is live to those who cannot see its process. False if the PID file has gone. */
export function touchPidFile(cluster: Cluster, { name }: PidFile): boolean {
  try {
    fs.utimesSync(join(cluster.directory, name), new Date(), new Date());
    return true;
  } catch {
    return fs.existsSync(join(cluster.directory, name));
  }
}

/**
 * A container and its host can share a folder without seeing each other's processes. Each would
 * take the other's server for dead and start a second, which would ruin the data.
 */
export async function refuseIfRunningElsewhere(cluster: Cluster): Promise<void> {
  for (const file of allPidFiles(cluster, 'keeper').filter(isRemoteSupervisor)) {
    const renewed = () =>
      fs.statSync(join(cluster.directory, file.name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    const first = renewed();
    // Clocks differ between machines, so only a change is proof. An old PID file is not worth the wait.
    const timeoutMs = Date.now() - first < 600_000 ? heartbeatTimeoutMs : 0;
    for (let waited = 0; waited < timeoutMs && renewed() === first; waited += 50) await sleep(50);
    if (renewed() > first) {
      throw new Failure('The embedded PostgreSQL is running in another container or machine.', {
        remedy: 'Run "helium db stop" there, or give both the same server with --database-url.',
      });
    }
    removePidFile(cluster, file);
  }
}
