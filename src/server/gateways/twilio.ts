/** What Twilio posts: SMS, and delivery reports. */
import type { FastifyRequest } from 'fastify';
import {
  receiveReport,
  twilioReportPath,
  twilioSignature,
  twilioTokenVariable,
} from '../../services/messaging/index.ts';
import { isSameSecret, urlUnder } from '../../services/providers/index.ts';
import type { RouteGroup, ServerContext } from '../context.ts';
import { HttpError } from '../http-error.ts';
import { acceptFields, fieldsOf, missing, requiredText, shortText, textOf } from './bodies.ts';
import { type FunctionRoute, deliverProviderSms } from './app-functions.ts';

/** Any status but these and `delivered` says that the message is still on its way. */
const undelivered = ['failed', 'undelivered', 'canceled'];

export const twilio: RouteGroup = (scope, context) => {
  acceptFields(scope);
  scope.removeContentTypeParser('application/json');
  scope.addHook('preHandler', (request, _reply, done) => done(refusalOf(request, context)));

  scope.post<FunctionRoute>('/gateway/twilio/sms/*', async (request, reply) => {
    const fields = fieldsOf(request.body);
    await deliverProviderSms(context, request, {
      from: requiredText(fields, 'From'),
      text: textOf(fields, 'Body') ?? '',
      origin: { gateway: 'twilio', id: shortText(fields, 'MessageSid') ?? missing('MessageSid') },
    });
    // Twilio would send any other text to the phone.
    return reply.type('text/xml').send('<Response/>');
  });

  scope.post(twilioReportPath, async ({ body }, reply) => {
    const fields = fieldsOf(body);
    const providerId = shortText(fields, 'MessageSid') ?? missing('MessageSid');
    const status = requiredText(fields, 'MessageStatus');
    const error = undelivered.includes(status)
      ? `Twilio reports ${status} (${shortText(fields, 'ErrorCode') ?? 'no code'}).`
      : null;
    if (error !== null || status === 'delivered')
      await receiveReport(context.host.database, { driver: 'twilio', providerId, error });
    return reply.code(204).send();
  });
};

/** Twilio signs the URL that it was given, which behind a proxy is not the one that we see. */
function refusalOf({ url, headers, body }: FastifyRequest, { host, logger }: ServerContext) {
  const { settings, environment } = host.current().project;
  const token = environment[twilioTokenVariable]?.trim();
  if (!token || !settings.publicUrl) {
    logger.warn(`Calls from Twilio are refused without ${twilioTokenVariable} and "publicUrl".`);
  } else {
    const form = fieldsOf(body) as ReadonlyMap<string, string>;
    const given = String(headers['x-twilio-signature']);
    const isSigned = (spelling: string) =>
      isSameSecret(given, twilioSignature(token, spelling, form));
    if (spellingsOf(urlUnder(settings.publicUrl, url)).some(isSigned)) return undefined;
  }
  return new HttpError(401, 'The signature is missing or wrong.');
}

/**
 * Twilio signs the URL sometimes with the port and sometimes without, so its own libraries accept
 * both.
 */
function spellingsOf(url: string): string[] {
  const { protocol, hostname, port, pathname, search } = new URL(url);
  const ports = ['', `:${port || (protocol === 'https:' ? 443 : 80)}`];
  return [url, ...ports.map((each) => `${protocol}//${hostname}${each}${pathname}${search}`)];
}
