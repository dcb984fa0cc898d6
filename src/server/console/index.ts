/** The development console: pages on which a developer tries each part of their app. */
import type { RouteGroup } from '../context.ts';

/** In production no route is added, and its code is not loaded. */
export const developmentConsole: RouteGroup = async (scope, context) => {
  if (context.mode !== 'development') return;
  const { consoleRoutes } = await import('./routes.ts');
  consoleRoutes(scope, context);
};
