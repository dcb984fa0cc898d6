import cluster from 'node:cluster';
import { inspect } from 'node:util';
import { Failure } from '../../model/index.ts';
import type { Server } from '../server.ts';
import {
  type Assignment,
  assignmentVariable,
  type SupervisorMessage,
  type WorkerMessage,
} from './messages.ts';

export interface SupervisorLink extends Assignment {
  /** Says that the server is ready. Resolves when the supervisor says to stop, or has died. */
  serveUntilStopped(server: Server): Promise<void>;
  /** Runs all the worker's work. A failure is sent to the supervisor, which reports it. */
  run(work: () => Promise<unknown>): Promise<void>;
}

/** Present if this process is a worker. */
export function supervisorLink(): SupervisorLink | undefined {
  const { worker } = cluster;
  const assignment = process.env[assignmentVariable];
  if (!worker || !assignment) return undefined;
  const sendToSupervisor = (report: WorkerMessage) =>
    new Promise((sent) => worker.send(report, sent));
  return {
    ...(JSON.parse(assignment) as Assignment),
    serveUntilStopped: (server) =>
      new Promise((stop) => {
        worker.on('message', (message: SupervisorMessage) => {
          if (message === 'stop') stop();
          else void sendToSupervisor({ kind: 'measured', families: server.metrics() });
        });
        worker.once('disconnect', () => {
          // Otherwise node:cluster would end the process here, with requests under way.
          worker.exitedAfterDisconnect = true;
          stop();
        });
        void sendToSupervisor({ kind: 'ready', url: server.url });
      }),
    async run(work) {
      try {
        await work();
      } catch (error) {
        const { message, remedy } = error instanceof Failure ? error : new Failure(inspect(error));
        await sendToSupervisor({ kind: 'failed', message, remedy });
        process.exitCode = 1;
      }
      if (worker.isConnected()) worker.disconnect();
    },
  };
}
