import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Cluster } from './cluster.ts';

// A keep-alive file keeps the server up for a program that has its URL but takes no lease. The file
// is empty, and is named for the time at which it expires.
const prefix = 'hold.';

function keepAliveFiles(cluster: Cluster): string[] {
  return readdirSync(cluster.directory).filter((name) => name.startsWith(prefix));
}

export function keepAliveUntil(cluster: Cluster, time: number): void {
  clearKeepAlive(cluster);
  writeFileSync(join(cluster.directory, `${prefix}${time}`), '');
}

export function isKeptAlive(cluster: Cluster): boolean {
  return keepAliveFiles(cluster).some((name) => Number(name.slice(prefix.length)) > Date.now());
}

export function clearKeepAlive(cluster: Cluster): void {
  for (const name of keepAliveFiles(cluster))
    rmSync(join(cluster.directory, name), { force: true });
}
