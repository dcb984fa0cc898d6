/** Work that is done after a transaction commits: jobs in graphile-worker's queue, one for each app. */
export { queueStore } from './store.ts';
export { addJob, type Caller, handle, type Handler, type Job, type Task, task } from './tasks.ts';
export { startWorkers, type WorkerOptions, type Workers } from './workers.ts';
