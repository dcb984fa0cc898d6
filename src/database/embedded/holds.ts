import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Cluster } from './cluster.ts';

// A hold keeps the server up for a program that has its URL but knows nothing of leases. It is an
// empty file, named for the time at which it ends.
const prefix = 'hold.';

function holds(cluster: Cluster): string[] {
  return readdirSync(cluster.directory).filter((name) => name.startsWith(prefix));
}

export function holdUntil(cluster: Cluster, time: number): void {
  dropHolds(cluster);
  writeFileSync(join(cluster.directory, `${prefix}${time}`), '');
}

export function isHeld(cluster: Cluster): boolean {
  return holds(cluster).some((name) => Number(name.slice(prefix.length)) > Date.now());
}

export function dropHolds(cluster: Cluster): void {
  for (const name of holds(cluster)) rmSync(join(cluster.directory, name), { force: true });
}
