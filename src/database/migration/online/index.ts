/** `migrate --online`: the same plan, in steps of which none holds up a request for long. */
export { buildIndex, type IndexBuild } from './concurrent-index.ts';
export { migrateOnline } from './run.ts';
export { OnlineSession } from './session.ts';
export { changesOf, stagesOf } from './stages.ts';
