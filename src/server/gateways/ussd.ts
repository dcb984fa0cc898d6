/** USSD: from any gateway that has an API user's credentials, and from Africa's Talking. */
import { apiCaller, parseInt32, type Runtime } from '../../runtime/index.ts';
import { longestPath, requestMenu, screenAt, ussdFunction } from '../../services/ussd/index.ts';
import type { RouteGroup } from '../context.ts';
import { HttpError, refusalOfOtherSites } from '../http-error.ts';
import { requireCallbackToken } from './africas-talking.ts';
import { acceptFields, fieldsOf, textOf } from './bodies.ts';

interface Route {
  Params: { '*': string };
}

export const ussdGateway: RouteGroup = (scope, { host, logger, requireApiUser }) => {
  // A step has effects, so it is neither run for a HEAD nor kept by a cache.
  const options = { onRequest: requireApiUser, exposeHeadRoute: false };
  scope.get<Route>('/gateway/ussd/*', options, async ({ id, params, url }, reply) => {
    const refusal = refusalOfOtherSites(reply.request);
    if (refusal) throw refusal;
    void reply.header('cache-control', 'no-store');
    const { runtime } = host.current();
    const callee = calleeOf(runtime, params['*']);
    const query = new URLSearchParams(/\?.*/s.exec(url)?.[0]);
    const request = {
      menu: takeNumber(query, 'menu'),
      selection: takeNumber(query, 'selection'),
      gatewayArgs: query,
    };
    const menu = await runtime.transaction({ actor: { ...apiCaller, requestId: id } }, (x) =>
      requestMenu(x, callee, request),
    );
    if (menu) return menu;
    const problem = `@USSD("${callee.description}") returned null for menu ${request.menu}, selection ${request.selection}.`;
    logger.warn(problem);
    throw new HttpError(500, problem);
  });
};

export const africasTalkingUssd: RouteGroup = (scope, context) => {
  acceptFields(scope);
  requireCallbackToken(scope, context);
  scope.post<Route>('/gateway/africas-talking/ussd/*', async ({ id, params, body }, reply) => {
    const { runtime } = context.host.current();
    const callee = calleeOf(runtime, params['*']);
    const fields = fieldsOf(body);
    const needed = (field: string) => textOf(fields, field) || missing(field);
    const caller = {
      // Apps keep numbers as digits. In a form, a plus that was not encoded arrives as a space.
      msisdn: needed('phoneNumber').replace(/^[+ ]/, ''),
      provider: "Africa's Talking",
      ussdSessionId: needed('sessionId'),
      serviceCode: textOf(fields, 'serviceCode') ?? '',
      networkCode: textOf(fields, 'networkCode'),
    };
    const path = textOf(fields, 'text') ?? '';
    if (path.length > longestPath)
      throw new HttpError(400, `"text" is over ${longestPath} characters.`, { field: 'text' });
    const actor = { ...apiCaller, requestId: id };
    const { ended, text } = await screenAt(runtime, callee, caller, path, actor);
    return reply.type('text/plain; charset=utf-8').send(`${ended ? 'END' : 'CON'} ${text}`);
  });
};

function missing(field: string): never {
  throw new HttpError(400, `"${field}" is missing.`, { field });
}

function calleeOf({ app }: Runtime, name: string) {
  const callee = ussdFunction(app, name);
  if (callee) return callee;
  throw new HttpError(404, `The app has no function with @USSD("${name}").`);
}

function takeNumber(query: URLSearchParams, field: string): number {
  const number = parseInt32(query.get(field) || '0');
  if (number === null) throw new HttpError(400, `"${field}" must be a whole number.`, { field });
  query.delete(field);
  return number;
}
