import type { Compiler } from '../compiler/index.ts';
import {
  addedStorage,
  isUpToDate,
  migrate,
  type MigrationOptions,
  type MigrationReport,
  type Storage,
} from '../database/index.ts';
import { counted, Failure } from '../model/index.ts';
import type { Snapshot } from '../project/index.ts';
import { forgetPreparedStatements } from '../runtime/index.ts';
import { deploymentOf } from './deployment.ts';
import type { Host, Reload } from './hosting.ts';
import type { CompiledProject } from './runtime.ts';

/** Gives the function that brings a host up to an edit. Calls of it must not overlap. */
export function reloader(
  host: Host,
  compiler: Compiler,
  options: MigrationOptions = {},
): (snapshot: Snapshot) => Promise<Reload> {
  const { database } = host;
  const firstModel = host.current().app.model;

  /** An editor that saves as one types makes `addr` on the way to `address`. */
  function drafts(): Storage[] {
    return addedStorage(firstModel, host.current().app.model, database.schema);
  }

  async function migrateFor(compiled: CompiledProject): Promise<MigrationReport | undefined> {
    const deployment = deploymentOf(compiled, compiled.project.settings);
    if (await isUpToDate(database, deployment)) return undefined;
    const report = await migrate(database, deployment, { ...options, drafts: drafts() });
    forgetPreparedStatements();
    return report;
  }

  return async (snapshot) => {
    if (!snapshot.ok) return host.refuse(snapshot.failure);
    const { project, sources, scripts } = snapshot;
    try {
      const { app, diagnostics } = compiler.compile(sources);
      if (!app) {
        const errors = diagnostics.filter(({ severity }) => severity === 'error');
        return host.refuse(new Failure(`The app has ${counted(errors.length, 'error')}.`), errors);
      }
      const compiled = { project, sources, scripts, app };
      return await host.swap(compiled, await migrateFor(compiled));
    } catch (cause) {
      // Not even a lost connection or a bug of ours is a reason to stop serving.
      const reason = cause instanceof Error ? cause.message : String(cause);
      return host.refuse(
        cause instanceof Failure
          ? cause
          : new Failure(`The reload failed: ${reason}`, { remedy: 'Edit again to retry.', cause }),
      );
    }
  };
}
