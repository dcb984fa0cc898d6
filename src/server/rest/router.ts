import type { Generation } from '../../host/index.ts';
import { entryPoints, httpMethods, type Route } from '../../model/index.ts';
import { HttpError } from '../http-error.ts';
import { type Endpoint, endpointOf } from './endpoint.ts';

export type Match =
  | { readonly endpoint: Endpoint; readonly segments: readonly string[] }
  /** The path is known, but only for these methods. */
  | { readonly allowed: readonly string[] };

export interface Router {
  /** Throws for a path that no function has. */
  match(method: string, url: string): Match;
}

export function routerFor({ app, project, runtime }: Generation): Router {
  const { apiName } = project.settings;
  const byLength: (Endpoint[] | undefined)[] = [];
  for (const route of entryPoints(app, 'route').sort(literalsFirst))
    (byLength[route.path.length] ??= []).push(endpointOf(route, runtime, apiName));

  return {
    match(method, url) {
      const [, , name, ...segments] = segmentsOf(url);
      if (name !== apiName) throw new HttpError(404, `This app's API is under /rest/${apiName}/.`);
      const candidates = byLength[segments.length] ?? [];
      const wanted = method === 'HEAD' ? 'GET' : method;
      const endpoint = candidates.find(
        ({ route }) => route.method === wanted && fits(route, segments),
      );
      if (endpoint) return { endpoint, segments };

      const allowed = httpMethods
        .filter((other) =>
          candidates.some(({ route }) => route.method === other && fits(route, segments)),
        )
        .flatMap((other) => (other === 'GET' ? [other, 'HEAD'] : other));
      if (allowed.length > 0) return { allowed };
      throw new HttpError(404, 'No function is served at this path.');
    },
  };
}

/** At the first segment where one has a literal and the other a parameter, the literal wins. */
function literalsFirst(a: Route, b: Route): number {
  const kinds = ({ path }: Route) => path.map((part) => ('literal' in part ? 0 : 1)).join('');
  return kinds(a).localeCompare(kinds(b));
}

function fits({ path }: Route, segments: readonly string[]): boolean {
  return path.every((part, position) =>
    'literal' in part ? part.literal === segments[position] : segments[position] !== '',
  );
}

/** Split before it is decoded, so that a parameter can hold a slash. A final slash means nothing. */
export function segmentsOf(url: string): string[] {
  const question = url.indexOf('?');
  const target = question === -1 ? url : url.slice(0, question);
  // A proxy may give the whole URL.
  const path = target.startsWith('/') ? target : target.replace(/^\w+:\/\/[^/]*/, '');
  const segments = path.split('/');
  if (segments.at(-1) === '') segments.pop();
  // fastify has already refused a path that cannot be decoded.
  return path.includes('%') ? segments.map(decodeURIComponent) : segments;
}
