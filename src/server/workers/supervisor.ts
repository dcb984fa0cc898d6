import cluster, { type Worker } from 'node:cluster';
import { setTimeout as delay } from 'node:timers/promises';
import { Failure } from '../../model/index.ts';
import type { Logger } from '../logger.ts';
import { type Family, measure, mergeFamilies } from '../monitoring/exposition.ts';
import {
  type Assignment,
  assignmentVariable,
  type SupervisorMessage,
  type WorkerMessage,
} from './messages.ts';

export interface Supervisor {
  readonly url: string;
  metrics(): Promise<Family[]>;
  /** Lets each worker finish its current requests and jobs. */
  stop(): Promise<void>;
}

/** A worker that has served for this long was not in a loop of crashes. */
const steadyMilliseconds = 30_000;
const measuringMilliseconds = 2000;

/** The first replacement starts at once, and each further one waits twice as long as the last. */
function backOffSeconds(crashes: number): number {
  return crashes === 0 ? 0 : Math.min(2 ** (crashes - 1), 16);
}

/** Each worker runs this process's own command again. Rejects unless all of them start. */
export async function startSupervisor(
  count: number,
  askedPort: number,
  logger: Logger,
): Promise<Supervisor> {
  const running = new Set<Worker>();
  const serving = new Map<number, Worker>();
  const stopping = new AbortController();
  let port = askedPort;
  let url = '';
  let restarts = 0;

  cluster.setupPrimary({ stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
  // A second signal ends this process at once, and must end them as well.
  process.once('exit', () => running.forEach((worker) => worker.process.kill('SIGKILL')));

  /** Starts a worker. Resolves when it has exited, with the reason. */
  function runWorker(slot: number, onReady: () => void): Promise<Failure> {
    // Workers that ask for port 0 share one, but only for as long as any of them has it.
    if (url && running.size === 0) port = Number(new URL(url).port || 80);
    const assignment: Assignment = { slot, port };
    const worker = cluster.fork({ [assignmentVariable]: JSON.stringify(assignment) });
    running.add(worker);
    let failure: Failure | undefined;
    worker.on('error', (error) => (failure ??= new Failure(error.message)));
    worker.on('message', (report: WorkerMessage) => {
      if (report.kind === 'failed') failure = new Failure(report.message, report);
      if (report.kind !== 'ready') return;
      url = report.url;
      serving.set(slot, worker);
      logger.info(`Worker ${slot} is ready.`, { worker: slot, workerPid: worker.process.pid });
      onReady();
    });
    return new Promise((resolve) => {
      worker.process.once('close', (code, signal) => {
        running.delete(worker);
        serving.delete(slot);
        resolve(failure ?? new Failure(`Its process ended with ${signal ?? `code ${code ?? 0}`}.`));
      });
    });
  }

  async function keepRunning(slot: number, started: () => void) {
    const { signal } = stopping;
    let readyAt: number | undefined;
    for (let crashes = 0; ; crashes++) {
      const failure = await runWorker(slot, () => {
        readyAt = performance.now();
        started();
      });
      if (signal.aborted) return;
      if (readyAt === undefined) throw failure;
      if (performance.now() - readyAt > steadyMilliseconds) crashes = 0;
      // A replacement that never becomes ready counts as another crash.
      readyAt = Infinity;
      const seconds = backOffSeconds(crashes);
      logger.error(`Worker ${slot} has gone, and is replaced in ${seconds} s. ${failure.message}`, {
        worker: slot,
      });
      if (!(await delay(seconds * 1000, true, { signal }).catch(() => false))) return;
      restarts++;
    }
  }

  const loops: Promise<void>[] = [];

  async function stop(): Promise<void> {
    stopping.abort();
    const ready = new Set(serving.values());
    for (const worker of running) {
      // This is a message and not a signal. If the whole process group has had a signal, a second
      // one would end the worker at once.
      if (ready.has(worker)) sendTo(worker, 'stop');
      else worker.process.kill('SIGKILL');
    }
    await Promise.all(loops);
  }

  async function metrics(): Promise<Family[]> {
    const measured = await Promise.all(
      [...serving].map(async ([slot, worker]) => [slot, await metricsOf(worker)] as const),
    );
    return [
      measure('helium_workers', 'Workers.', { ready: serving.size, absent: count - serving.size }),
      measure('helium_worker_restarts_total', 'Workers started in the place of others.', restarts),
      ...mergeFamilies(new Map(measured)),
    ];
  }

  const start = (slot: number) =>
    new Promise<void>((started, failed) => loops.push(keepRunning(slot, started).catch(failed)));
  try {
    await Promise.all(Array.from({ length: count }, (_, index) => start(index + 1)));
  } catch (error) {
    await stop();
    throw error;
  }
  return { url, metrics, stop };
}

/** An error is ignored, since it means that the worker is already exiting. */
function sendTo(worker: Worker, message: SupervisorMessage): void {
  worker.send(message, () => undefined);
}

/** Empty for a worker that does not answer in time. */
function metricsOf(worker: Worker): Promise<readonly Family[]> {
  return new Promise((resolve) => {
    const finish = (families: readonly Family[]) => {
      clearTimeout(timer);
      worker.off('message', onMessage);
      resolve(families);
    };
    const onMessage = (report: WorkerMessage) =>
      report.kind === 'measured' && finish(report.families);
    const timer = setTimeout(finish, measuringMilliseconds, []);
    worker.on('message', onMessage);
    sendTo(worker, 'measure');
  });
}
