import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure } from '../../model/index.ts';
import type { Cluster } from './cluster.ts';
import { birthMark, processSpace } from './processes.ts';

/**
 * A claim is an empty file in the cluster's folder, whose name says what a process is to the
 * server: it may start or stop it (`lock`), uses it (`lease`), or will stop it when nobody does
 * (`keeper`). A claim counts only while its process lives, so kill -9 leaves nothing to repair.
 */
export interface Claim {
  readonly name: string;
  readonly kind: ClaimKind;
  readonly pid: number;
}

type ClaimKind = 'lock' | 'lease' | 'keeper';

/** The folder's inode is part of it, so that claims copied with a project count for nothing. */
function holder(cluster: Cluster, kind: ClaimKind, pid: number): string {
  const { ino } = fs.statSync(cluster.directory, { bigint: true });
  return [kind, pid, processSpace(), birthMark(pid) ?? 'gone', ino, ''].join('.');
}

export function makeClaim(cluster: Cluster, kind: ClaimKind, pid = process.pid): Claim {
  const name = holder(cluster, kind, pid) + randomBytes(4).toString('hex');
  fs.writeFileSync(join(cluster.directory, name), '');
  return { name, kind, pid };
}

export function dropClaim(cluster: Cluster, { name }: Claim): void {
  fs.rmSync(join(cluster.directory, name), { force: true });
}

function allClaims(cluster: Cluster, kind: ClaimKind): Claim[] {
  return fs
    .readdirSync(cluster.directory)
    .map((name) => ({ name, kind, pid: Number(name.split('.')[1]) }))
    .filter(({ name, pid }) => name.startsWith(`${kind}.`) && pid > 0);
}

function isForeignKeeper({ name, kind }: Claim): boolean {
  return kind === 'keeper' && name.split('.')[2] !== processSpace();
}

/** Also clears away the claims that are known to count no longer. */
export function liveClaims(cluster: Cluster, kind: ClaimKind): Claim[] {
  return allClaims(cluster, kind).filter((claim) => {
    const { name, pid } = claim;
    const live = birthMark(pid) !== undefined && name.startsWith(holder(cluster, kind, pid));
    if (!live && !isForeignKeeper(claim)) dropClaim(cluster, claim);
    return live;
  });
}

const lockPatienceMs = 300_000;

/**
 * Each contender makes its claim and then looks for others, so two can never both see none. Unlike
 * one lock file, this needs no breaking of a stale lock, which two processes could do at once.
 */
export async function withLock<T>(cluster: Cluster, work: () => Promise<T>): Promise<T> {
  const began = performance.now();
  for (;;) {
    const mine = makeClaim(cluster, 'lock');
    try {
      const rival = liveClaims(cluster, 'lock').find(({ name }) => name !== mine.name);
      if (!rival) return await work();
      if (performance.now() - began > lockPatienceMs) {
        throw new Failure(`Process ${rival.pid} is holding up the embedded PostgreSQL.`, {
          remedy: 'Resume it if it is suspended, or end it, and try again.',
        });
      }
    } finally {
      dropClaim(cluster, mine);
    }
    await sleep(5 + Math.random() * 45);
  }
}

const heartbeatPatienceMs = 3000;

/** Shows that a claim is live to those who cannot see its process. False if the claim has gone. */
export function renewClaim(cluster: Cluster, { name }: Claim): boolean {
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
export async function refuseIfKeptElsewhere(cluster: Cluster): Promise<void> {
  for (const claim of allClaims(cluster, 'keeper').filter(isForeignKeeper)) {
    const renewed = () =>
      fs.statSync(join(cluster.directory, claim.name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    const first = renewed();
    // Clocks differ between machines, so only a change is proof. An old claim is not worth the wait.
    const patienceMs = Date.now() - first < 600_000 ? heartbeatPatienceMs : 0;
    for (let waited = 0; waited < patienceMs && renewed() === first; waited += 50) await sleep(50);
    if (renewed() > first) {
      throw new Failure('The embedded PostgreSQL is running in another container or machine.', {
        remedy: 'Run "helium db stop" there, or give both the same server with --database-url.',
      });
    }
    dropClaim(cluster, claim);
  }
}
