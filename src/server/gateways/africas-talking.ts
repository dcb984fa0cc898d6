/** What Africa's Talking posts: SMS, delivery reports, and the steps of USSD calls. */
import type { FastifyRequest } from 'fastify';
import { receiveReport } from '../../services/messaging/index.ts';
import { isSameSecret, textAt } from '../../services/providers/index.ts';
import { longestPath, screenAt } from '../../services/ussd/index.ts';
import type { RouteGroup, ServerContext } from '../context.ts';
import { HttpError } from '../http-error.ts';
import { limitFailedAttempts } from '../rate-limits.ts';
import { acceptFields, fieldsOf, missing, requiredText, shortText, textOf } from './bodies.ts';
import {
  actorOf,
  type FunctionRoute,
  deliverProviderSms,
  ussdCallee,
  withoutPlus,
} from './app-functions.ts';

const name = 'africas-talking';
const tokenVariable = 'AFRICASTALKING_CALLBACK_TOKEN';
const shortestToken = 16;

/** Any status but these and `Success` says that the message is still on its way. */
const undelivered = ['Failed', 'Rejected', 'AbsentSubscriber', 'Expired'];

export const africasTalking: RouteGroup = (scope, context) => {
  acceptFields(scope);
  limitFailedAttempts(scope);
  scope.addHook('onRequest', (request, _reply, done) => done(refusalOf(request, context)));

  scope.post<FunctionRoute>(`/gateway/${name}/sms/*`, async (request) => {
    const fields = fieldsOf(request.body);
    const status = await deliverProviderSms(context, request, {
      from: requiredText(fields, 'from'),
      text: textOf(fields, 'text') ?? missing('text'),
      origin: { gateway: name, id: shortText(fields, 'id') ?? missing('id') },
    });
    return { status };
  });

  scope.post(`/gateway/${name}/delivery-reports`, async ({ body }) => {
    const fields = fieldsOf(body);
    const providerId = shortText(fields, 'id') ?? missing('id');
    const status = requiredText(fields, 'status');
    const error = undelivered.includes(status)
      ? `Africa's Talking reports ${shortText(fields, 'failureReason') ?? status}.`
      : null;
    if (error !== null || status === 'Success')
      await receiveReport(context.host.database, { driver: name, providerId, error });
    return { status: 'received' };
  });

  scope.post<FunctionRoute>(`/gateway/${name}/ussd/*`, async (request, reply) => {
    const { runtime } = context.host.current();
    const callee = ussdCallee(runtime, request);
    const fields = fieldsOf(request.body);
    const caller = {
      msisdn: withoutPlus(requiredText(fields, 'phoneNumber')),
      provider: "Africa's Talking",
      ussdSessionId: requiredText(fields, 'sessionId'),
      serviceCode: textOf(fields, 'serviceCode') ?? '',
      networkCode: textOf(fields, 'networkCode'),
    };
    const path = textOf(fields, 'text') ?? '';
    if (path.length > longestPath)
      throw new HttpError(400, `"text" is over ${longestPath} characters.`, { field: 'text' });
    const { ended, text } = await screenAt(runtime, callee, caller, path, actorOf(request));
    return reply.type('text/plain; charset=utf-8').send(`${ended ? 'END' : 'CON'} ${text}`);
  });
};

/** Africa's Talking neither signs its calls nor sends credentials, so the secret is in the URL. */
function refusalOf({ query }: FastifyRequest, { host, logger }: ServerContext) {
  const token = host.current().project.environment[tokenVariable] ?? '';
  if (token.length < shortestToken) {
    logger.warn(
      `Calls from Africa's Talking are refused until ${tokenVariable} has at least ${shortestToken} characters.`,
    );
  } else if (isSameSecret(textAt(query, 'token') ?? '', token)) return undefined;
  return new HttpError(401, 'The token is missing or wrong.');
}
