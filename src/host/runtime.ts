import { collectionCsv, csvPort } from '../csv/index.ts';
import { type Database, withDerivedNeeds } from '../database/index.ts';
import type { App } from '../model/index.ts';
import type { Project, ProjectFiles } from '../project/index.ts';
import { createRuntime, type Ports, type Runtime, type RuntimeOptions } from '../runtime/index.ts';
import { identityPort } from '../services/identities/built-ins.ts';
import { messagingPort } from '../services/messaging/built-ins.ts';
import { conversationPort } from '../services/messaging/conversations.ts';
import { outboundPort } from '../services/outbound/index.ts';
import { paymentPort } from '../services/payments/built-ins.ts';
import { deploymentOf } from './deployment.ts';
import { reportAttacher, type ReportOptions, reportPort, ReportRunner } from './reports/index.ts';

export interface CompiledProject extends ProjectFiles {
  readonly project: Project;
  readonly app: App;
}

export type HostOptions = Pick<RuntimeOptions, 'shared' | 'production' | 'onLog' | 'onStatement'>;

/** The database must already have been migrated. */
export async function startRuntime(
  compiled: CompiledProject,
  database: Database,
  options: HostOptions = {},
): Promise<Runtime> {
  const { project, app } = compiled;
  const { root, settings, environment } = project;
  const { production = false } = options;
  const reports = new ReportRunner(compiled, database, (message) =>
    options.onLog?.({ id: '', stamp: '', level: 'WARNING', key: 'Report', message }),
  );
  const ports: Ports = {
    ...identityPort(settings),
    ...csvPort,
    ...conversationPort(settings.sms.countryCode),
    ...messagingPort(collectionCsv, reportAttacher(reports)),
    ...reportPort(reports),
    ...paymentPort(settings.payments),
    ...outboundPort(settings.outbound, { root, environment, production }),
  };
  const { preparedStatements } = settings.database;
  const model = await withDerivedNeeds(database, deploymentOf(compiled, settings));
  const runtimeOptions: RuntimeOptions & ReportOptions = {
    app: { ...app, model },
    database,
    settings: { ...settings, preparedStatements, countryCode: settings.sms.countryCode },
    ports,
    reports,
    ...options,
  };
  return createRuntime(runtimeOptions);
}
