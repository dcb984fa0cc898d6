import { collectionCsv, csvPort } from '../csv/index.ts';
import type { Database } from '../database/index.ts';
import type { App } from '../model/index.ts';
import type { Project, ProjectFiles } from '../project/index.ts';
import { createRuntime, type Ports, type Runtime, type RuntimeOptions } from '../runtime/index.ts';
import { identityPort } from '../services/identities/built-ins.ts';
import { messagingPort } from '../services/messaging/built-ins.ts';

export interface CompiledProject extends ProjectFiles {
  readonly project: Project;
  readonly app: App;
}

export type HostOptions = Pick<RuntimeOptions, 'shared' | 'onLog' | 'onStatement'>;

/** The database must already have been migrated. */
export function startRuntime(
  { project, app }: CompiledProject,
  database: Database,
  options: HostOptions = {},
): Promise<Runtime> {
  const ports: Ports = {
    ...identityPort(project.settings),
    ...csvPort,
    ...messagingPort(collectionCsv),
  };
  return createRuntime({ app, database, settings: project.settings, ports, ...options });
}
