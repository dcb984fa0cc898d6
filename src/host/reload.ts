import { type Compiler, designReaderFor } from '../compiler/index.ts';
import {
  addedStorage,
  isUpToDate,
  migrate,
  type MigrationOptions,
  type Storage,
} from '../database/index.ts';
import { counted, Failure } from '../model/index.ts';
import type { Snapshot } from '../project/index.ts';
import { forgetPreparedStatements } from '../runtime/index.ts';
import { deploymentOf } from './deployment.ts';
import type { Host, Reload } from './host.ts';
import type { CompiledProject } from './runtime.ts';

/**
 * Returns the function that reloads a host from an edited project. Calls of it must not overlap.
 */
export function reloader(
  host: Host,
  compiler: Compiler,
  options: MigrationOptions = {},
): (snapshot: Snapshot) => Promise<Reload> {
  const { database } = host;
  const firstModel = host.current().app.model;

  async function deploy(compiled: CompiledProject): Promise<Reload> {
    const deployment = deploymentOf(compiled, compiled.project.settings);
    if (await isUpToDate(database, deployment)) return host.swap(compiled);

    const migrateAndSwap = async (provisional: readonly Storage[]) => {
      const report = await migrate(database, deployment, {
        ...options,
        provisional,
        indexes: false,
      });
      forgetPreparedStatements();
      return host.swap(compiled, report);
    };
    // An editor that saves while one types creates a column `addr` on the way to `address`.
    // Dropping such a provisional column is the one change that would fail the old generation's
    // requests, so they are drained first.
    const provisional = addedStorage(firstModel, host.current().app.model, database.schema);
    if (provisional.length === 0) return migrateAndSwap([]);
    return host.barrier.whileClosed((drained) => migrateAndSwap(drained ? provisional : []));
  }

  return async (snapshot) => {
    if (!snapshot.ok) return host.refuse(snapshot.failure);
    const { project, sources, scripts } = snapshot;
    let compiled: CompiledProject | undefined;
    try {
      const readDesign = await designReaderFor(sources);
      const { app, diagnostics } = compiler.compile(sources, { readDesign });
      if (!app) {
        const errors = diagnostics.filter(({ severity }) => severity === 'error');
        return host.refuse(new Failure(`The app has ${counted(errors.length, 'error')}.`), errors);
      }
      compiled = { project, sources, scripts, app };
      const before = new Map(host.current().sources.files.map(({ path, text }) => [path, text]));
      const edited = diagnostics.filter(({ file, source }) => before.get(file) !== source.text);
      return { ...(await deploy(compiled)), diagnostics: edited };
    } catch (cause) {
      // Not even a lost connection or a bug of ours is a reason to stop serving.
      return host.refuse(asFailure(cause), [], compiled);
    }
  };
}

function asFailure(cause: unknown): Failure {
  if (cause instanceof Failure) return cause;
  const reason = cause instanceof Error ? cause.message : String(cause);
  return new Failure(`The reload failed: ${reason}`, { remedy: 'Edit again to retry.', cause });
}
