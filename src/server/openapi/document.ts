import { createHash } from 'node:crypto';
import type { Generation } from '../../host/index.ts';
import {
  type App,
  type BuiltInKey,
  type EntryPointOf,
  entryPoints,
  memberName,
  type Route,
} from '../../model/index.ts';
import { type Schema, Schemas } from './schemas.ts';

type RestFunction = EntryPointOf<'route'>;

/** Below the API's root. `fill` gives the text that stands for a parameter. */
export function pathOf({ path }: Route, fill = (name: string) => `{${name}}`): string {
  const segments = path.map((part) =>
    'literal' in part ? encodeURIComponent(part.literal) : fill(part.parameter),
  );
  return `/${segments.join('/')}`;
}

export function parametersOf({ function: { parameters }, sources }: RestFunction) {
  return parameters.map((parameter, position) => ({ ...parameter, source: sources[position] }));
}

export function openApiDocument({ app, project, runtime }: Generation, url: string) {
  const { name, apiName, publicUrl } = project.settings;
  const schemas = new Schemas(runtime);
  const routes = entryPoints(app, 'route');
  const paths: Record<string, Record<string, unknown>> = {};
  for (const route of routes) {
    // To OpenAPI, paths that differ only in the names of their parameters are one path.
    const first = routes.find((other) => blankPathOf(other) === blankPathOf(route)) ?? route;
    (paths[pathOf(first)] ??= {})[route.method.toLowerCase()] = {
      operationId: operationIdOf(route, routes),
      summary: memberName(route.function),
      tags: [route.function.unit],
      ...requestOf(route, first, schemas),
      responses: responsesOf(app, route, schemas),
    };
  }
  const components = {
    schemas: Object.fromEntries([...schemas.named].sort(([a], [b]) => (a < b ? -1 : 1))),
    securitySchemes: {
      apiUser: { type: 'http', scheme: 'basic', description: 'From `helium api-user add`.' },
    },
  };
  // An app has no version of its own, so this one changes whenever its API does.
  const digest = createHash('sha256').update(JSON.stringify([paths, components]));
  const roots = publicUrl ? [url, publicUrl.replace(/\/+$/, '')] : [url];
  return {
    openapi: '3.1.0',
    info: { title: name, version: digest.digest('hex').slice(0, 12) },
    servers: roots.map((root) => ({ url: `${root}/rest/${encodeURIComponent(apiName)}` })),
    security: [{ apiUser: [] }],
    paths,
    components,
  };
}

const blankPathOf = (route: Route) => pathOf(route, () => '{}');

function operationIdOf(route: RestFunction, routes: readonly RestFunction[]): string {
  const idOf = (each: RestFunction) => memberName(each.function).replace(':', '.');
  const position = routes.filter((other) => idOf(other) === idOf(route)).indexOf(route);
  return position === 0 ? idOf(route) : `${idOf(route)}.${position + 1}`;
}

const json = (schema: Schema) => ({ content: { 'application/json': { schema } } });

/** The parameters of the path take their names from `canonicalRoute`. */
function requestOf(route: RestFunction, canonicalRoute: Route, schemas: Schemas) {
  const namesIn = ({ path }: Route) =>
    path.flatMap((part) => ('parameter' in part ? part.parameter : []));
  const all = parametersOf(route);
  const parameters = all.flatMap(({ name, type, source }) => {
    if (source === 'body' || type.kind === 'object' || type.kind === 'collection') return [];
    const required = source === 'path';
    const shownName = required ? namesIn(canonicalRoute)[namesIn(route).indexOf(name)] : name;
    return { name: shownName, in: source, required, schema: schemas.parameter(type) };
  });
  const body = all.find(({ source }) => source === 'body');
  return {
    ...(parameters.length > 0 && { parameters }),
    ...(body && { requestBody: { required: true, ...json(schemas.body(body.type)) } }),
  };
}

function responsesOf(app: App, route: RestFunction, schemas: Schemas) {
  const { returns, parameters, effect } = route.function;
  const value = returns && schemas.reply(returns, route);
  const choosesStatus = maySetStatus(app, route);
  const failure = json(
    value && choosesStatus ? { anyOf: [schemas.error(), value] } : schemas.error(),
  );
  const mayWrite = effect === 'writes' || effect === 'calls-out';
  const failures = {
    400:
      (parameters.length > 0 || mayWrite) &&
      'A parameter or the body is wrong, or a validator failed.',
    401: 'The credentials are missing or wrong.',
    404: value && 'The function returned null.',
    409: mayWrite && 'A unique value is in use, or another request changed the same data.',
    413: route.sources.includes('body') && 'The body is too large.',
    500: 'The function failed, and nothing was stored.',
  };

  const responses: Record<string, unknown> = value
    ? { 200: { description: "The function's result.", ...json(value) } }
    : { 204: { description: 'The function has run.' } };
  for (const [status, description] of Object.entries(failures))
    if (description) responses[status] = { description, ...failure };
  if (choosesStatus) {
    const description = 'A status that the function chose. With no result, there is no body.';
    responses['2XX'] = { description, ...(value && json(value)) };
  }
  responses.default = { description: 'Any other status.', ...failure };
  return responses;
}

/** The code that a function can reach links each of its built-ins by name. */
function maySetStatus({ program }: App, route: RestFunction): boolean {
  const { source } = program.emit(route.function.index, 'fast', () => false);
  return source.includes('api:setStatusCode' satisfies BuiltInKey);
}
