import { accountRoutes } from './account/routes.ts';
import { background } from './background.ts';
import { builtInApi } from './built-in-api.ts';
import { developmentConsole } from './console/index.ts';
import type { RouteGroup } from './context.ts';
import { gateways } from './gateways/index.ts';
import { health } from './health.ts';
import { pages, webApi } from './pages/index.ts';
import { rest } from './rest/index.ts';
import { assetRoutes } from './ui/index.ts';

/** Everything that is served. A group that is only for development looks at its context's mode. */
export const routeGroups: readonly RouteGroup[] = [
  health,
  assetRoutes,
  accountRoutes,
  pages,
  webApi,
  rest,
  builtInApi,
  ...gateways,
  developmentConsole,
  background,
];
