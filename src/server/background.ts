/** Runs jobs, schedules and clean-up beside the server, and logs their outcomes. */
import { inspect } from 'node:util';
import { perGeneration } from '../host/index.ts';
import { jobHandlers, sweep } from '../host/jobs.ts';
import { Failure } from '../model/index.ts';
import { RunFailure } from '../runtime/index.ts';
import { type OutboxMessage, textOfHtml } from '../services/messaging/index.ts';
import { resumeHeldWork } from '../services/providers/index.ts';
import { startWorkers, type WorkerOptions } from '../services/queue/index.ts';
import { type ScheduledRun, startScheduler } from '../services/schedules/index.ts';
import type { Mode, RouteGroup, ServerContext } from './context.ts';
import type { Logger } from './logger.ts';
import { logFault, logPayment } from './provider-log.ts';

const firstSweepMilliseconds = 60_000;
const sweepMilliseconds = 3_600_000;

export const background: RouteGroup = (_scope, context) => {
  for (const work of [runJobs, runSchedules, runCleanup])
    context.inBackground(() => Promise.resolve(work(context)));
};

function runJobs({ host, logger, mode, url, healthCheck }: ServerContext) {
  const handlersOf = perGeneration((generation) =>
    jobHandlers(generation, {
      production: mode === 'production',
      url: url(),
      onFault: (fault) => logFault(logger, fault),
      onMessage: (message) => logMessage(logger, message, mode),
      onPayment: (payment) => logPayment(logger, payment),
      onScheduledRun: (run) => logRun(logger, run),
      onWarning: logger.warn,
    }),
  );
  const workers = startWorkers({
    database: host.database,
    handlers: () => handlersOf(host.current()),
    onError: (error, job) => logJobError(logger, error, job),
  });
  healthCheck.severOnOutage(workers);
  const resume = () =>
    resumeHeldWork(host.database).catch((error: unknown) => logJobError(logger, error));
  let resuming = resume();
  const unsubscribe = host.onReload(() => void (resuming = resume()));
  return async () => {
    unsubscribe();
    await resuming;
    await workers.stop();
  };
}

function runSchedules({ host, logger }: ServerContext) {
  const scheduler = startScheduler({
    current() {
      const { runtime, project } = host.current();
      return { runtime, catchUpMinutes: project.settings.schedules.catchUpMinutes };
    },
    onError: (error) => logger.error(`The schedules could not be checked: ${describe(error)}`),
  });
  const unsubscribe = host.onReload(() => scheduler.wake());
  return () => {
    unsubscribe();
    return scheduler.stop();
  };
}

function runCleanup({ host, logger }: ServerContext) {
  let sweeping = Promise.resolve();
  const sweepAndReschedule = () => {
    timer = setTimeout(sweepAndReschedule, sweepMilliseconds);
    sweeping = sweep(host.current()).catch((error: unknown) =>
      logger.warn(`Old records could not be removed: ${describe(error)}`),
    );
  };
  let timer = setTimeout(sweepAndReschedule, firstSweepMilliseconds);
  return () => {
    clearTimeout(timer);
    return sweeping;
  };
}

/** The runtime has already logged the stack of an app's own error. */
function describe(error: unknown): string {
  if (error instanceof RunFailure) return `see log id ${error.logId}`;
  return error instanceof Failure ? error.message : inspect(error);
}

function logJobError(logger: Logger, ...[error, job]: Parameters<WorkerOptions['onError']>): void {
  if (!job) {
    logger.error(`The job queue cannot be reached: ${describe(error)}`);
    return;
  }
  const consequence = job.isLastAttempt ? 'is given up' : 'will be tried again';
  logger.error(
    `The job ${job.name} failed at attempt ${job.attempt}, and ${consequence}: ${describe(error)}`,
    {
      task: job.name,
      jobId: job.id,
    },
  );
}

function logRun(logger: Logger, { name, milliseconds, error }: ScheduledRun): void {
  const fields = { function: name, milliseconds };
  if (error === null) logger.info(`Ran ${name} in ${milliseconds} ms.`, fields);
  else logger.warn(`The scheduled function ${name} failed: ${error}`, fields);
}

/** A message may hold a password, so what it says is shown only by the outbox driver, in development. */
function logMessage(logger: Logger, message: OutboxMessage, mode: Mode): void {
  const { id, channel, recipient, subject, status, driver, error } = message;
  const what = `${channel === 'sms' ? 'SMS' : 'E-mail'}${recipient && ` to ${recipient}`}`;
  const fields = { messageId: id, channel, status };
  if (status === 'queued') logger.warn(`${what} will be tried again: ${error ?? ''}`, fields);
  else if (status === 'failed') logger.error(`${what} was not sent: ${error ?? ''}`, fields);
  else if (status === 'undelivered')
    logger.warn(`${what} was not delivered: ${error ?? ''}`, fields);
  else if (driver !== 'outbox') logger.info(`${what} was ${status}.`, fields);
  else if (mode === 'production') logger.info(`${what} was kept in the outbox.`, fields);
  else {
    const body = message.body ?? '';
    const text = channel === 'sms' ? body : `Subject: ${subject ?? ''}\n${textOfHtml(body)}`;
    logger.info(`${what} (kept in the outbox):\n${text.replace(/^/gm, '  │ ')}`, fields);
  }
}
