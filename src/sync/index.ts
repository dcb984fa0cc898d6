/** Keeps an app's schema and a JourneyApps backend in step, in both directions. See docs/sync.md. */
export type { Clock } from './clock.ts';
export { configuredUrl, parseConfig, type SyncConfig } from './config/index.ts';
export { runSync, type SyncOptions, type SyncSummary } from './engine.ts';
