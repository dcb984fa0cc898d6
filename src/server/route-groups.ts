import type { RouteGroup } from './context.ts';
import { health } from './health.ts';
import { rest } from './rest/index.ts';

/** Everything that is served. A group that is only for development looks at its context's mode. */
export const routeGroups: readonly RouteGroup[] = [health, rest];
