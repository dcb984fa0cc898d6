/** Finds the app's function that a gateway's URL names, and hands an SMS to it. */
import type { FastifyRequest } from 'fastify';
import { apiCaller, parseJson, type Runtime, writeJson } from '../../runtime/index.ts';
import { type InboundSms, receiveSms, type ReceiveResult } from '../../services/messaging/index.ts';
import { ussdFunction, type UssdFunction } from '../../services/ussd/index.ts';
import type { ServerContext } from '../context.ts';
import { HttpError } from '../http-error.ts';
import { fieldsOf } from './bodies.ts';

/** The rest of the path is the description in the function's annotation. */
export interface FunctionRoute {
  Params: { '*': string };
}

type IncomingSms = Pick<InboundSms, 'from' | 'text' | 'origin'>;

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
  { host }: ServerContext,
  request: FastifyRequest<FunctionRoute>,
  incoming: IncomingSms,
): Promise<ReceiveResult> {
  const description = request.params['*'];
  const fields = () => parseJson(writeJson(fieldsOf(request.body)));
  const sms = { ...incoming, description, fields };
  const result = await receiveSms(host.current().runtime, sms, actorOf(request));
  if (result !== 'unknown-function') return result;
  throw new HttpError(404, `The app has no function with @ReceiveSms("${description}").`);
}

/** A provider can do nothing about a sender who lacks the role, so that is only logged. */
export async function deliverProviderSms(
  context: ServerContext,
  request: FastifyRequest<FunctionRoute>,
  incoming: IncomingSms,
): Promise<ReceiveResult> {
  const from = withoutPlus(incoming.from);
  const result = await deliverSms(context, request, { ...incoming, from });
  if (result === 'unknown-sender')
    context.logger.warn(
      `An SMS for "${request.params['*']}" was dropped: no user of the role has the number ${from}.`,
    );
  return result;
}

/** Apps keep numbers as digits. In a form, a plus that was not encoded arrives as a space. */
export const withoutPlus = (number: string) => number.replace(/^[+ ]/, '');
