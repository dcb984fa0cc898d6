import { mkdtempSync, rmSync } from 'node:fs';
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

/** The embedded PostgreSQL in a folder and on a port of its own. */
export async function temporaryServer({ durable = false, settings, prepare }: Options = {}) {
  const cluster = clusterAt(mkdtempSync(join(tmpdir(), 'helium-postgres-')));
  const remove = () => rmSync(cluster.directory, { recursive: true, force: true, maxRetries: 5 });
  const abandon = () => {
    const server = findServer(cluster);
    if (server) process.kill(server.pid, 'SIGQUIT');
    remove();
  };
  process.once('exit', abandon);

  await createCluster(cluster, { durable });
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
      remove();
      process.off('exit', abandon);
    },
  };
}
