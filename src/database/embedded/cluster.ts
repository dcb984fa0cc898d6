import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { Failure } from '../../model/index.ts';
import { handOver, serverAccount } from './account.ts';
import { postgresVersion } from './binaries.ts';
import { diskFailure } from './failures.ts';
import { programFailure, runProgram } from './programs.ts';

/** The files of one server, all in a folder that only its owner can enter. */
export interface Cluster {
  readonly directory: string;
  readonly data: string;
  readonly log: string;
  readonly record: string;
}

export function clusterAt(directory: string): Cluster {
  return {
    directory,
    data: join(directory, 'data'),
    log: join(directory, 'server.log'),
    record: join(directory, 'cluster.json'),
  };
}

const format = 1;

export interface ClusterRecord {
  readonly password: string;
  /** The port last used, which is used again while it is free, so that a saved URL lasts. */
  readonly port?: number;
}

export function clusterUrl({ password }: ClusterRecord, port: number): string {
  return `postgres://helium:${password}@127.0.0.1:${port}/postgres?sslmode=disable`;
}

export function writeRecord(cluster: Cluster, record: ClusterRecord): void {
  const staging = `${cluster.record}.new`;
  const text = `${JSON.stringify({ format, ...record }, null, 2)}\n`;
  fs.writeFileSync(staging, text, { mode: 0o600, flush: true });
  if (process.getuid?.() === 0) {
    const { uid, gid } = fs.statSync(cluster.directory);
    fs.chownSync(staging, uid, gid);
  }
  fs.renameSync(staging, cluster.record);
}

/** Refuses a folder that this release cannot open, and leaves it as it is. */
export function readRecord(cluster: Cluster): ClusterRecord {
  const afresh = `To start again with an empty database, delete ${cluster.directory}.`;
  const damaged = (file: string) =>
    new Failure(`The embedded database's ${file} is missing or damaged.`, {
      remedy: `Restore it from a backup. ${afresh}`,
    });

  const stored = fs.existsSync(cluster.record) ? parseObject(cluster.record) : {};
  if (typeof stored.format === 'number' && stored.format > format) {
    throw new Failure(`${cluster.directory} was made by a later release of helium-toolchain.`, {
      remedy: `Upgrade helium-toolchain. ${afresh}`,
    });
  }
  const { password, port } = stored;
  if (stored.format !== format || typeof password !== 'string') throw damaged(cluster.record);

  const versionFile = join(cluster.data, 'PG_VERSION');
  if (!fs.readdirSync(cluster.data).includes('PG_VERSION')) throw damaged(versionFile);
  const version = fs.readFileSync(versionFile, 'utf8').trim();
  if (version !== postgresVersion) {
    throw new Failure(
      `The data in ${cluster.data} is for PostgreSQL ${version}, but this release embeds PostgreSQL ${postgresVersion}.`,
      {
        remedy: `To keep it, open it with the release that made it and copy it out with "helium db dump". ${afresh}`,
      },
    );
  }
  return { password, port: typeof port === 'number' ? port : undefined };
}

function parseObject(file: string): Partial<Record<string, unknown>> {
  const text = fs.readFileSync(file, 'utf8');
  try {
    return { ...(JSON.parse(text) as object) };
  } catch {
    return {};
  }
}

const stagingPrefix = 'draft-';

/** The data gets its name only when complete, so a killed initdb leaves nothing that looks whole. */
export async function createCluster(cluster: Cluster, { durable = true } = {}): Promise<void> {
  for (const name of fs.readdirSync(cluster.directory)) {
    if (name.startsWith(stagingPrefix)) discard(join(cluster.directory, name));
  }
  const staging = fs.mkdtempSync(join(cluster.directory, stagingPrefix));
  try {
    const data = join(staging, 'data');
    const password = randomBytes(24).toString('hex');
    fs.mkdirSync(data, { mode: 0o700 });
    fs.writeFileSync(join(staging, 'password'), password, { mode: 0o600 });
    const account = serverAccount(data);
    if (account) handOver(staging, account);

    const outcome = await runProgram(
      'initdb',
      [
        '--username=helium',
        '--pwfile=../password',
        '--auth=scram-sha-256',
        '--encoding=UTF8',
        '--locale=C',
        '--locale-provider=builtin',
        '--builtin-locale=C.UTF-8',
        '--no-instructions',
        '--set=timezone=UTC',
        // Stretching adds nothing to a random password, and every connection would pay for it.
        '--set=scram_iterations=1',
        ...(durable ? [] : ['--no-sync', '--set=fsync=off', '--set=full_page_writes=off']),
      ],
      { data, log: cluster.log },
    );
    if (!outcome.succeeded)
      throw (
        diskFailure(cluster, outcome.output) ??
        programFailure('create its data', outcome, cluster.log)
      );
    writeRecord(cluster, { password });
    fs.renameSync(data, cluster.data);
  } finally {
    discard(staging);
  }
}

function discard(staging: string): void {
  try {
    fs.rmSync(staging, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // The initdb of a killed command may still be writing there. It is never read.
  }
}
