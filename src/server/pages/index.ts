/** Serves an app's views: shows them, takes what is entered, and keeps each user's place. */
export { webApi } from './http/web-api.tsx';
export { pages } from './http/routes.ts';
export { LiveReload, streamEdits } from './http/live-reload.tsx';
