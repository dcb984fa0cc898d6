import type { Compiler } from '../compiler/index.ts';
import { isUpToDate, migrate, type MigrationOptions } from '../database/index.ts';
import { counted, Failure } from '../model/index.ts';
import type { Snapshot } from '../project/index.ts';
import { deploymentOf } from './deployment.ts';
import type { Host, Reload } from './hosting.ts';

/** Gives the function that brings a host up to an edit. Calls of it must not overlap. */
export function reloader(
  host: Host,
  compiler: Compiler,
  options: MigrationOptions = {},
): (snapshot: Snapshot) => Promise<Reload> {
  return async (snapshot) => {
    if (!snapshot.ok) return host.refuse(snapshot.failure);
    const { project, sources, scripts } = snapshot;
    const { app, diagnostics } = compiler.compile(sources);
    if (!app) {
      const errors = diagnostics.filter(({ severity }) => severity === 'error');
      return host.refuse(new Failure(`The app has ${counted(errors.length, 'error')}.`), errors);
    }
    const compiled = { project, sources, scripts, app };
    const deployment = deploymentOf(compiled, project.settings);
    try {
      const migration = (await isUpToDate(host.database, deployment))
        ? undefined
        : await migrate(host.database, deployment, options);
      return await host.swap(compiled, migration);
    } catch (error) {
      if (error instanceof Failure) return host.refuse(error);
      throw error;
    }
  };
}
