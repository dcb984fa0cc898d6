/** Runs an app's `@Scheduled` functions: once for each tick, however many processes there are. */
export { type Scheduler, startScheduler } from './scheduler.ts';
export { runNow, scheduledRuns, type ScheduledRun } from './runs.ts';
export { sweepSchedules } from './store.ts';
export { fireDue, listSchedules, type ScheduleListing } from './ticks.ts';
