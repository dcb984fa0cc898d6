/** Finds the app's function that a gateway's URL names, and hands an SMS to it. */
import type { FastifyRequest } from 'fastify';
import { apiCaller, type Runtime, writeJson } from '../../runtime/index.ts';
import { type Acceptance, acceptSms, type InboundSms } from '../../services/messaging/index.ts';
import { faultLog } from '../../services/providers/index.ts';
import { ussdFunction, type UssdFunction } from '../../services/ussd/index.ts';
import type { ServerContext } from '../context.ts';
import { HttpError } from '../http-error.ts';
import { logFault } from '../provider-log.ts';
import { fieldsOf } from './bodies.ts';

/** The rest of the path is the description in the function's annotation. */
export interface FunctionRoute {
  Params: { '*': string };
}

type IncomingSms = Pick<InboundSms, 'from' | 'hadPlus' | 'text' | 'origin'>;

export const actorOf = ({ id, profile }: FastifyRequest) => ({
  requestId: id,
  profile,
  ...apiCaller,
});

export function ussdCallee(
  { app }: Runtime,
  { params }: FastifyRequest<FunctionRoute>,
): UssdFunction {
  const callee = ussdFunction(app, params['*']);
  if (callee) return callee;
  throw new HttpError(404, `The app has no function with @USSD("${params['*']}").`);
}

export async function deliverSms(
  { host, logger }: ServerContext,
  request: FastifyRequest<FunctionRoute>,
  incoming: IncomingSms,
): Promise<Acceptance> {
  const description = request.params['*'];
  const { runtime, project } = host.current();
  const sms = { ...incoming, description, fields: writeJson(fieldsOf(request.body)) };
  const acceptance = await acceptSms(runtime, sms, actorOf(request), {
    settings: project.settings.sms,
    faults: faultLog(runtime.database, (fault) => logFault(logger, fault)),
  });
  if (acceptance.status !== 'unknown-function') return acceptance;
  throw new HttpError(404, `The app has no function with @ReceiveSms("${description}").`);
}

/** A provider can do nothing about a function that fails or a sender who lacks the role. */
export async function deliverProviderSms(
  context: ServerContext,
  request: FastifyRequest<FunctionRoute>,
  incoming: IncomingSms,
): Promise<Acceptance['status']> {
  const from = withoutPlus(incoming.from);
  const hadPlus = from !== incoming.from;
  const { status } = await deliverSms(context, request, { ...incoming, from, hadPlus });
  if (status === 'unknown-sender')
    context.logger.warn(
      `An SMS for "${request.params['*']}" was dropped: no user of the role has the number ${from}.`,
    );
  return status;
}

/** Apps keep numbers as digits. In a form, a plus that was not encoded arrives as a space. */
export const withoutPlus = (number: string) => number.replace(/^[+ ]/, '');
