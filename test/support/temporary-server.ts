import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { clusterAt, createCluster, type Cluster } from '../../src/database/embedded/cluster.ts';
import { runProgram } from '../../src/database/embedded/programs.ts';
import { ensureServer, findServer, stopServer } from '../../src/database/embedded/server.ts';

interface Options {
  durable?: boolean;
  /** Arguments of the server, such as `--max_connections=300`. */
  settings?: string[];
  /** Changes the data folder before the server first starts. */
  prepare?: (cluster: Cluster) => void;
}

const temporaryCluster = () => clusterAt(mkdtempSync(join(tmpdir(), 'helium-postgres-')));
const discard = ({ directory }: Cluster) =>
  rmSync(directory, { recursive: true, force: true, maxRetries: 5 });

/** Runs initdb once, for this process and those that it starts. */
export async function keepNewCluster(): Promise<void> {
  const cluster = temporaryCluster();
  process.once('exit', () => discard(cluster));
  await createCluster(cluster, { durable: false });
  process.env.HELIUM_TEST_NEW_CLUSTER = cluster.directory;
}

/** Gives a cluster the data of a server that has never run, and that does not wait for the disk. */
export async function fillCluster(cluster: Cluster): Promise<void> {
  const kept = process.env.HELIUM_TEST_NEW_CLUSTER;
  if (kept) cpSync(kept, cluster.directory, { recursive: true });
  else await createCluster(cluster, { durable: false });
}

/** The embedded PostgreSQL in a folder and on a port of its own. */
export async function temporaryServer({ durable = false, settings, prepare }: Options = {}) {
  const cluster = temporaryCluster();
  const abandon = () => {
    const server = findServer(cluster);
    if (server) process.kill(server.pid, 'SIGQUIT');
    discard(cluster);
  };
  process.once('exit', abandon);

  await (durable ? createCluster(cluster) : fillCluster(cluster));
  prepare?.(cluster);
  return {
    url: (await ensureServer(cluster, settings)).url,
    /** Stops it, with its data kept. `immediate` is as a crash: it must recover from its log. */
    async halt(manner: 'fast' | 'immediate') {
      await runProgram('pg_ctl', ['stop', `--mode=${manner}`], cluster);
    },
    resume: () => ensureServer(cluster, settings),
    async stop() {
      const server = findServer(cluster);
      if (server) await stopServer(cluster, server);
      discard(cluster);
      process.off('exit', abandon);
    },
  };
}
