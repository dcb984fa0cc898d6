/** Work that is done after a transaction commits: jobs in graphile-worker's queue, one for each app. */
export { recordResult, resultCallbacks, resultObjects } from './results.ts';
export { queueStore, sweepQueue } from './store.ts';
export * from './tasks.ts';
export { startWorkers, type WorkerOptions, type Workers } from './workers.ts';
