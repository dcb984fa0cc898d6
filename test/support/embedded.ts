import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { clusterAt } from '../../src/database/embedded/cluster.ts';
import { processStartTime } from '../../src/database/embedded/processes.ts';
import { findServer } from '../../src/database/embedded/server.ts';
import { stopEmbedded } from '../../src/database/index.ts';
import { helium, type Options } from './cli.ts';
import { tempProject } from './project.ts';
import { fillCluster } from './temporary-server.ts';

export const eventually = <T>(condition: () => T | Promise<T>) =>
  vi.waitUntil(condition, { timeout: 60_000, interval: 10 });

export const ended = (pid: number) => eventually(() => processStartTime(pid) === undefined);

/** The embedded server of the project at `root`, which is stopped when the test ends. */
export function embeddedAt(root: string) {
  const cluster = clusterAt(join(root, '.helium', 'postgres'));
  onTestFinished(async () => void (await stopEmbedded(root, { force: true })));
  const db = (args: string[], options?: Options) =>
    helium(['db', ...args], { cwd: root, ...options });
  const files = () => (existsSync(cluster.directory) ? readdirSync(cluster.directory) : []);
  return {
    root,
    cluster,
    db,
    files,
    async sql(text: string, options?: Options) {
      const { json } = await db(['sql', text, '--json'], options);
      expect(json.error).toBeUndefined();
      return json.rows;
    },
    serverPid: () => findServer(cluster)?.pid,
    supervisorPid: () =>
      Number(
        files()
          .find((name) => name.startsWith('keeper.'))
          ?.split('.')[1],
      ),
  };
}

/** A project in a folder with an awkward name, under a parent that only its owner can enter. */
export function embeddedProject(copyOf?: string) {
  const { root } = tempProject({ 'helium.json': '{}' }, `bee's $HOME "é" farm`);
  if (copyOf) cpSync(copyOf, root, { recursive: true });
  return embeddedAt(root);
}

/** For a test that is not about the first start, and so need not wait for initdb. */
export async function initialisedProject() {
  const project = embeddedProject();
  await fillCluster(project.cluster);
  return project;
}
