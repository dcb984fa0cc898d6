import type { Compiler } from '../compiler/index.ts';
import { type IndexReport, isUpToDate, updateIndexes } from '../database/index.ts';
import { type ProjectWatcher, type Snapshot, watchProject } from '../project/index.ts';
import { deploymentOf } from './deployment.ts';
import type { Generation, Host, Reload } from './host.ts';
import { reloader } from './reload.ts';

/**
 * How often to check whether the database has been migrated by hand for an edit that it refused.
 */
const recheckMilliseconds = 1000;

/** The next edit's migration may be waiting behind an index, so that gives up soon. */
const indexOptions = { lockTimeoutSeconds: 2 };

/** Keeps a host up to date with its project's files, and reports each reload with the time it took. */
export async function watchHost(
  host: Host,
  compiler: Compiler,
  report: (reload: Reload, milliseconds: number) => void,
  reportIndexes?: (indexes: IndexReport) => void,
): Promise<ProjectWatcher> {
  const reload = reloader(host, compiler);
  let queue = Promise.resolve();
  let indexing = Promise.resolve();
  let recheck: NodeJS.Timeout | undefined;
  let closed = false;
  const enqueue = (work: () => Promise<void>) => (queue = queue.then(work));

  async function apply(snapshot: Snapshot): Promise<void> {
    clearTimeout(recheck);
    const start = performance.now();
    const outcome = await reload(snapshot);
    report(outcome, performance.now() - start);
    if (outcome.ok) indexing = indexing.then(() => index(outcome.generation));
    awaitMigration(snapshot);
  }

  /** An edit is served without waiting for its indexes. */
  async function index(generation: Generation): Promise<void> {
    if (closed || generation !== host.current()) return;
    const deployment = deploymentOf(generation, generation.project.settings);
    const indexes = await updateIndexes(host.database, deployment, indexOptions);
    reportIndexes?.(indexes);
  }

  /** The remedy, such as `helium migrate --prune`, changes no file and so wakes no watcher. */
  function awaitMigration(snapshot: Snapshot): void {
    const refused = host.brokenEdit();
    const compiled = refused?.compiled;
    if (closed || !compiled) return;
    const check = async () => {
      const deployment = deploymentOf(compiled, compiled.project.settings);
      const ready = await isUpToDate(host.database, deployment).catch(() => false);
      if (closed || host.brokenEdit() !== refused) return;
      if (ready) await apply(snapshot);
      else awaitMigration(snapshot);
    };
    recheck = setTimeout(() => void enqueue(check), recheckMilliseconds);
  }

  const { project, sources, scripts } = host.current();
  const served = { ok: true, project, sources, scripts } as const;
  const watcher = await watchProject(project.root, (edit) => enqueue(() => apply(edit)), served);
  return {
    async close() {
      closed = true;
      clearTimeout(recheck);
      await watcher.close();
      await queue;
      await indexing;
    },
  };
}
