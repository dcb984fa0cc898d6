/** Inbound SMS: from any gateway that has an API user's credentials, and from Africa's Talking. */
import type { FastifyRequest } from 'fastify';
import { apiCaller, parseJson, writeJson } from '../../runtime/index.ts';
import { type InboundSms, receiveSms, type Reception } from '../../services/messaging/index.ts';
import type { RouteGroup, ServerContext } from '../context.ts';
import { HttpError, refusalOfOtherSites } from '../http-error.ts';
import { requireCallbackToken } from './africas-talking.ts';
import { acceptFields, fieldsOf, textOf } from './bodies.ts';

interface Route {
  Params: { '*': string };
}

const longestId = 200;

export const smsGateway: RouteGroup = (scope, context) => {
  acceptFields(scope);
  scope.post<Route>('/gateway/sms/*', { onRequest: context.requireApiUser }, async (request) => {
    const refusal = refusalOfOtherSites(request);
    if (refusal) throw refusal;
    const sms = smsOf(request, 'generic');
    const status = await receive(context, request, sms);
    if (status !== 'unknown-sender') return { status };
    throw new HttpError(422, `No user of the function's role has the number ${sms.from}.`, {
      field: 'from',
    });
  });
};

export const africasTalkingSms: RouteGroup = (scope, context) => {
  acceptFields(scope);
  requireCallbackToken(scope, context);
  scope.post<Route>('/gateway/africas-talking/sms/*', async (request) => {
    const sms = smsOf(request, 'africas-talking');
    if (!sms.origin) throw new HttpError(400, '"id" is missing.', { field: 'id' });
    // Apps keep numbers as digits.
    const status = await receive(context, request, { ...sms, from: sms.from.replace(/^\+/, '') });
    // An error would only have the provider send it again.
    if (status === 'unknown-sender')
      context.logger.warn(
        `An SMS for "${sms.description}" was dropped: no user of the role has the number ${sms.from}.`,
      );
    return { status };
  });
};

async function receive(
  { host }: ServerContext,
  { id }: FastifyRequest,
  sms: InboundSms,
): Promise<Reception> {
  const reception = await receiveSms(host.current().runtime, sms, { ...apiCaller, requestId: id });
  if (reception !== 'unknown-function') return reception;
  throw new HttpError(404, `The app has no function with @ReceiveSms("${sms.description}").`);
}

function smsOf({ body, params }: FastifyRequest<Route>, gateway: string): InboundSms {
  const fields = fieldsOf(body);
  const [from, text, id] = ['from', 'text', 'id'].map((name) => textOf(fields, name));
  if (!from) throw new HttpError(400, '"from" is missing.', { field: 'from' });
  if (text === undefined) throw new HttpError(400, '"text" is missing.', { field: 'text' });
  if (id && id.length > longestId)
    throw new HttpError(400, `"id" is longer than ${longestId} characters.`, { field: 'id' });
  return {
    description: params['*'],
    from,
    text,
    fields: () => parseJson(writeJson(fields)),
    origin: id ? { gateway, id } : undefined,
  };
}
