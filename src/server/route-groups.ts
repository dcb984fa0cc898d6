import type { RouteGroup } from './context.ts';
import { health } from './health.ts';

/** Everything that is served. A group that is only for development looks at its context's mode. */
export const routeGroups: readonly RouteGroup[] = [
  // What answers without credentials.
  health,
];
