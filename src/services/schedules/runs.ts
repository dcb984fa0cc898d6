import { type AppFunction, entryPoints, Failure, memberName } from '../../model/index.ts';
import { type Context, finalFlush, RunFailure, Runtime, scheduler } from '../../runtime/index.ts';
import {
  addJob,
  type Caller,
  claimJob,
  handle,
  type Handler,
  type Job,
  recordResult,
  task,
} from '../queue/index.ts';

export interface Schedule {
  /** The function, as `Unit:name`. */
  readonly name: string;
  readonly schedule: string;
}

export interface ScheduledRun extends Schedule {
  readonly milliseconds: number;
  readonly error: string | null;
}

/**
 * An error that the function throws is recorded as its result. Further attempts are only for runs
 * that were interrupted.
 */
const runScheduled = task<Schedule>('run-scheduled', { attempts: 4, priority: -1 });

const maxLaneLength = 128;

/** The lane keeps a function from overlapping itself, and the key lets only one run wait behind it. */
export function queueRun(caller: Caller, schedule: Schedule): Promise<void> {
  const key = `schedule ${schedule.name}`;
  return addJob(caller, runScheduled, schedule, { key, lane: key.slice(0, maxLaneLength) });
}

function findScheduled({ app }: Runtime, name: string) {
  return entryPoints(app, 'scheduled').find((entry) => memberName(entry.function) === name);
}

/** Queues a run as a tick would, with its result and callback. */
export async function runNow(runtime: Runtime, name: string): Promise<void> {
  const entry = findScheduled(runtime, name);
  if (!entry) throw new Failure(`The app has no scheduled function ${name}.`);
  const { pool: client, schema } = runtime.database;
  await queueRun({ client, schema }, { name, schedule: entry.schedule });
}

export function scheduledRuns(
  runtime: Runtime,
  runSeconds: number,
  onRun: (run: ScheduledRun) => void,
): Handler {
  const { options, settings, tables } = runtime;
  const limits = { ...settings.limits, runSeconds, runSetting: 'schedules.runSeconds' };
  const withLongerLimit = new Runtime(
    { ...options, settings: { ...settings, limits } },
    tables.catalogue,
  );
  return handle(runScheduled, async (schedule, job) => {
    const finished = await run(withLongerLimit, schedule, job);
    if (finished) onRun(finished);
  });
}

/** A success is recorded in the function's own transaction, so a crash leaves both or neither. */
async function run(
  runtime: Runtime,
  schedule: Schedule,
  job: Job,
): Promise<ScheduledRun | undefined> {
  const entry = findScheduled(runtime, schedule.name);
  if (!entry) return undefined;
  const started = Date.now();

  function once(work: (context: Context) => Promise<ScheduledRun>, runs?: AppFunction) {
    return runtime.transaction({ actor: scheduler, runs }, async (context) =>
      (await claimJob(context, job)) ? work(context) : undefined,
    );
  }

  async function record(context: Context, error: string | null, stackTrace: string | null = null) {
    const finished = Date.now();
    await recordResult(context, 'scheduled-result', {
      datetimestampStarted: started,
      datetimestampFinished: finished,
      qualifiedName: schedule.name,
      schedule: schedule.schedule,
      success: error === null,
      error,
      stackTrace,
    });
    return { ...schedule, error, milliseconds: finished - started };
  }

  if (job.isLastAttempt) {
    const error = `The run was cut short ${job.attempt - 1} times, by the end of its process or a fault of the database.`;
    return once((context) => record(context, error));
  }
  try {
    return await once(async (context) => {
      await context.call(entry.function);
      await finalFlush(context);
      return record(context, null);
    }, entry.function);
  } catch (error) {
    if (!(error instanceof RunFailure)) throw error;
    return once((context) => record(context, error.message, error.messageWithStack));
  }
}
