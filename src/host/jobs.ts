/**
 * The background work of one generation: the handler of each kind of job, and the removal of old
 * rows.
 */
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { sweepDeletions } from '../database/index.ts';
import { readText } from '../project/index.ts';
import { sweepSessions } from '../services/identities/sessions.ts';
import {
  deliveryReports,
  type EmailBranding,
  inboundRetries,
  messageDelivery,
  type OutboxMessage,
  reportAttachments,
  sweepOutbox,
  sweepInbox,
} from '../services/messaging/index.ts';
import { type Payment, paymentHandlers } from '../services/payments/index.ts';
import { type Fault, faultLog, sweepFaults } from '../services/providers/index.ts';
import { type Handler, resultCallbacks, sweepQueue } from '../services/queue/index.ts';
import { type ScheduledRun, scheduledRuns, sweepSchedules } from '../services/schedules/index.ts';
import { sweepUssd } from '../services/ussd/index.ts';
import type { Generation } from './host.ts';
import { reportAttacher, reportRunnerOf } from './reports/index.ts';
import { applyRetention } from './retention.ts';

export interface JobOptions {
  readonly production: boolean;
  /** Where the app is served, for when `publicUrl` does not say. */
  readonly url: string;
  readonly onFault: (fault: Fault) => void;
  readonly onMessage: (message: OutboxMessage) => void;
  readonly onPayment: (payment: Payment) => void;
  readonly onScheduledRun: (run: ScheduledRun) => void;
  readonly onWarning: (text: string) => void;
}

export function jobHandlers(generation: Generation, options: JobOptions): Handler[] {
  const { runtime, project } = generation;
  const { settings, environment } = project;
  const { production, onWarning } = options;
  const faults = faultLog(runtime.database, options.onFault);
  return [
    resultCallbacks(runtime),
    scheduledRuns(runtime, settings.schedules.runSeconds, options.onScheduledRun),
    messageDelivery(runtime, {
      sms: settings.sms,
      email: settings.email,
      production,
      environment,
      publicUrl: settings.publicUrl,
      branding: emailBrandingOf(generation, options.url),
      faults,
      onAttempt: options.onMessage,
      onWarning,
    }),
    reportAttachments(runtime, reportAttacher(reportRunnerOf(runtime)), production),
    deliveryReports(runtime, options.onMessage),
    inboundRetries(runtime, { settings: settings.sms, faults }),
    ...paymentHandlers(runtime, {
      settings: settings.payments,
      production,
      environment,
      publicUrl: settings.publicUrl,
      faults,
      onChange: options.onPayment,
    }),
  ];
}

export function emailBrandingOf({ project, sources }: Generation, url: string): EmailBranding {
  const { root, settings } = project;
  return {
    name: settings.name,
    url: settings.publicUrl ?? url,
    assets: sources.assets,
    readText: (path) => readText(root, path),
    readBytes: (path) => readFile(join(root, path)),
  };
}

/** Any number of processes may do this at once. */
export async function sweep({ project, runtime }: Generation): Promise<void> {
  const { database } = runtime;
  await sweepQueue(database);
  await sweepSchedules(database);
  await sweepOutbox(database, project.settings);
  await sweepInbox(database);
  await sweepFaults(database);
  await sweepUssd(database);
  await sweepDeletions(database);
  await sweepSessions(runtime);
  await applyRetention(runtime, project.settings.retention);
}
