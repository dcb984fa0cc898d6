/** SMS and USSD from any gateway that has an API user's credentials. */
import { parseInt32 } from '../../runtime/index.ts';
import { requestMenu } from '../../services/ussd/index.ts';
import type { RouteGroup } from '../context.ts';
import { HttpError, refusalOfOtherSites } from '../http-error.ts';
import { acceptFields, fieldsOf, missing, requiredText, shortText, textOf } from './bodies.ts';
import { actorOf, type FunctionRoute, deliverSms, ussdCallee } from './app-functions.ts';

export const genericGateway: RouteGroup = (scope, context) => {
  acceptFields(scope);
  scope.addHook('onRequest', context.requireApiUser);
  scope.addHook('onRequest', (request, _reply, done) => done(refusalOfOtherSites(request)));

  scope.post<FunctionRoute>('/gateway/sms/*', async (request) => {
    const fields = fieldsOf(request.body);
    const [from, id] = [requiredText(fields, 'from'), shortText(fields, 'id')];
    const text = textOf(fields, 'text') ?? missing('text');
    const origin = id === undefined ? undefined : { gateway: 'generic', id };
    const acceptance = await deliverSms(context, request, { from, text, origin });
    if (acceptance.status === 'kept') throw acceptance.error;
    const { status } = acceptance;
    if (status !== 'unknown-sender') return { status };
    throw new HttpError(422, `No user of the function's role has the number ${from}.`, {
      field: 'from',
    });
  });

  // A step has effects, so it is neither run for a HEAD nor kept by a cache.
  scope.get<FunctionRoute>(
    '/gateway/ussd/*',
    { exposeHeadRoute: false },
    async (request, reply) => {
      void reply.header('cache-control', 'no-store');
      const { runtime } = context.host.current();
      const callee = ussdCallee(runtime, request);
      const gatewayArgs = new URLSearchParams(/\?.*/s.exec(request.url)?.[0]);
      const menu = takeNumber(gatewayArgs, 'menu');
      const selection = takeNumber(gatewayArgs, 'selection');
      const next = await runtime.transaction({ actor: actorOf(request) }, (context) =>
        requestMenu(context, callee, { menu, selection, gatewayArgs }),
      );
      if (next) return next;
      const problem = `@USSD("${callee.description}") returned null for menu ${menu}, selection ${selection}.`;
      context.logger.warn(problem);
      throw new HttpError(500, problem);
    },
  );
};

function takeNumber(query: URLSearchParams, field: string): number {
  const number = parseInt32(query.get(field) || '0');
  if (number === null) throw new HttpError(400, `"${field}" must be a whole number.`, { field });
  query.delete(field);
  return number;
}
