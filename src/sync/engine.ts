/** Starts the engine, and starts it again when it fails. */
import { setMaxListeners } from 'node:events';
import { isUnavailable, type Database } from '../database/index.ts';
import { counted, Failure, type Model } from '../model/index.ts';
import { minute, systemClock, type Clock } from './clock.ts';
import type { SyncConfig } from './config/index.ts';
import { planEnrolment, writtenBy } from './enrolment/index.ts';
import { journeyClient } from './journey/index.ts';
import {
  backlogOf,
  loadPosition,
  openStateConnection,
  trackRequests,
  type Backlog,
  type StateConnection,
} from './state/index.ts';
import { appTables, mapTables } from './mapping/index.ts';
import { retrying } from './retry.ts';
import { schedule, type Schedule } from './schedule.ts';
import { ModelChanged, type Totals } from './session.ts';
import { writeReports, type Report } from './working-directory.ts';

export interface SyncOptions {
  readonly config: SyncConfig;
  readonly model: Model;
  readonly database: Database;
  /** Drain both directions, reconcile and end, instead of running until `signal` aborts. */
  readonly once: boolean;
  readonly signal?: AbortSignal;
  readonly log: (message: string) => void;
  readonly clock?: Clock;
}

export interface SyncSummary extends Totals {
  /** What was left to do at the end of a run that was not stopped. */
  readonly waiting?: Backlog;
}

/**
 * A failure to start is thrown, as is any failure with `once`. Otherwise the engine restarts after
 * a transient failure.
 */
export async function runSync(options: SyncOptions): Promise<SyncSummary> {
  const { config, database, once, log, clock = systemClock } = options;
  const { signal: stop = new AbortController().signal } = options;
  const totals: Totals = { pushed: 0, pulled: 0, files: 0, conflicts: 0, refused: 0 };
  const publish = (reports: readonly Report[]) => publishReports(reports, options, totals);
  let started = false;

  while (!stop.aborted) {
    const ending = new AbortController();
    const end = () => ending.abort();
    setMaxListeners(0, ending.signal);
    stop.addEventListener('abort', end);
    let connection: StateConnection | undefined;
    let work: Schedule | undefined;
    try {
      connection = await openStateConnection(database, config.helium, ending.signal, publish);
      work = await start({ ...options, clock }, connection, totals, ending.signal);
      started = true;
      await (once ? work.drain() : work.follow());
      return { ...totals, waiting: await connection.inParallel(backlogOf) };
    } catch (error) {
      if (ending.signal.aborted) break;
      end();
      if (error instanceof ModelChanged) {
        log("Journey's data model has changed.");
        await clock.sleep(1000, stop).catch(() => undefined);
        continue;
      }
      const isTransient =
        error instanceof Failure || (error instanceof Error && isUnavailable(error));
      if (once || !started || !isTransient) throw error;
      log(`${error.message} Restarting in ${config.restartIntervalMins} min.`);
      // The lock is kept during the wait, if the connection is alive.
      await clock.sleep(config.restartIntervalMins * minute, stop).catch(() => undefined);
    } finally {
      end();
      stop.removeEventListener('abort', end);
      await connection?.close();
      await work?.ended();
    }
  }
  return totals;
}

async function start(
  { config, database, model, log, clock }: SyncOptions & { readonly clock: Clock },
  connection: StateConnection,
  totals: Totals,
  signal: AbortSignal,
): Promise<Schedule> {
  const app = await appTables(database, model);
  const { journeyToHeliumEnrollment, journeyToHelium } = config;
  const enrolment = journeyToHeliumEnrollment && planEnrolment(journeyToHeliumEnrollment, app);
  const journey = journeyClient(config.journey, signal);
  const policy = {
    doing: "download Journey's data model",
    retries: journeyToHelium.downloadOplogMaxRetries,
    delayMinutes: journeyToHelium.downloadOplogRetryDelayMins,
  };
  const dataModel = await retrying({ clock, signal, log }, policy, journey.dataModel);
  // As in Helium, what is written under the engine's own client id is not sent back.
  const isLocal = enrolment?.config.clientId.toLowerCase() === config.helium.clientId.toLowerCase();
  const local = enrolment && isLocal ? writtenBy(enrolment) : new Set<string>();
  const { tables, notices } = mapTables(app, dataModel, config, local);
  // This waits until Journey has answered, because a first start ties the schema to the Journey
  // app.
  const position = await connection.write((transaction) => loadPosition(transaction, config, log));
  for (const notice of notices) log(notice);
  log(`Syncing ${counted(tables.length, 'object')} with the Journey app ${config.journey.appId}.`);
  const session = {
    ...{ config, app, tables, connection, journey, totals, clock, signal, log },
    modelHash: dataModel.datamodel_hash ?? undefined,
    firstVersion: position.firstVersion,
    recovering: position.inDoubt,
    requests: trackRequests(position.lastRequest),
  };
  return schedule(session, position.oplogNext, enrolment);
}

async function publishReports(
  reports: readonly Report[],
  { config, log }: SyncOptions,
  totals: Totals,
): Promise<void> {
  for (const [file, [first, ...others]] of await writeReports(config.workingDirectory, reports)) {
    if (!first) continue;
    if (first.kind === 'conflicts') totals.conflicts += others.length + 1;
    else if (first.kind !== 'abandoned') totals.refused += others.length + 1;
    const more = others.length > 0 ? `, with ${others.length} more` : '';
    log(
      `${first.object} ${first.id}: ${first.message.replace(/\.$/, '')}. Kept in ${file}${more}.`,
    );
  }
}
