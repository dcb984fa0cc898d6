import type { FastifyInstance, FastifyReply } from 'fastify';
import { Failure } from '../../model/index.ts';
import { sendTo } from '../account/index.ts';
import type { ServerContext } from '../context.ts';
import { acceptOnlyForms } from '../forms.ts';
import { HttpError, sendError } from '../http-error.ts';
import { openApiDocument } from '../openapi/index.ts';
import { streamEdits } from '../pages/index.ts';
import { refusalOf } from './access.ts';
import { type PageLayout, missingPage, sendPage } from './page-layout.tsx';
import { mailRoutes } from './mail-files.ts';
import { paths } from './paths.ts';
import type { ConsoleRequest, Section } from './section.ts';
import { inboundSms } from './sections/inbound-sms.tsx';
import { liveLog } from './sections/log.tsx';
import { model } from './sections/model.tsx';
import { outbox } from './sections/outbox.tsx';
import { overviewOf } from './sections/overview.tsx';
import { payments } from './sections/payments.tsx';
import { profiles } from './sections/profile.tsx';
import { restApi } from './sections/rest.tsx';
import { schedules } from './sections/schedules.tsx';
import { signIn } from './sections/sign-in.tsx';
import { tables } from './sections/tables.tsx';
import { ussdPhone } from './sections/ussd.tsx';

const formBytes = 65_536;

export function consoleRoutes(scope: FastifyInstance, context: ServerContext): void {
  const services = [outbox, inboundSms, ussdPhone(), payments, schedules];
  const tools = [signIn, ...services, liveLog(context.logger), profiles, restApi(), model, tables];
  const overview = overviewOf(tools);
  const menu = [overview, ...tools];

  // The console's own requests would drown the app's in the log.
  scope.addHook('onRoute', (route) => void (route.config = { ...route.config, quiet: true }));
  scope.addHook('onRequest', (request, reply, done) => {
    void reply.header('cache-control', 'no-store');
    const refusal = refusalOf(request);
    if (refusal === undefined) done();
    else sendError(reply, new HttpError(403, refusal));
  });
  acceptOnlyForms(scope, formBytes);

  for (const section of menu) {
    const layout = { menu, section };
    scope.get(section.path, async (_request, reply) => {
      const consoleRequest = consoleRequestOf(context, reply);
      return sendPage(consoleRequest, layout, await section.show(consoleRequest));
    });
    scope.get<{ Params: { '*': string } }>(`${section.path}/*`, async ({ params }, reply) => {
      const consoleRequest = consoleRequestOf(context, reply, params['*']);
      if (consoleRequest.item === '') return sendTo(reply, section.path);
      const page = await section.showItem?.(consoleRequest);
      if (!page) void reply.code(404);
      return sendPage(consoleRequest, layout, page ?? missingPage);
    });
    const { act } = section;
    if (act)
      scope.post(section.path, (_, reply) => answer(consoleRequestOf(context, reply), layout, act));
  }

  mailRoutes(scope, context);
  scope.get(paths.edits, (_request, reply) => void streamEdits(reply, context));
  scope.get(paths.openApi, ({ host }, reply) => {
    const document = openApiDocument(context.host.current(), `http://${host}`);
    return reply.type('application/json').send(`${JSON.stringify(document, null, 2)}\n`);
  });
}

function consoleRequestOf(context: ServerContext, reply: FastifyReply, item = ''): ConsoleRequest {
  const { body, url } = reply.request;
  const form = body instanceof URLSearchParams ? body : undefined;
  const query = new URL(url, 'http://localhost').searchParams;
  // PostgreSQL cannot take a NUL.
  const field = (name: string) => (form?.get(name) ?? query.get(name) ?? '').replaceAll('\0', '');
  const generation = context.host.current();
  const { app, runtime, project } = generation;
  return { context, generation, app, runtime, settings: project.settings, reply, item, field };
}

async function answer(
  consoleRequest: ConsoleRequest,
  layout: PageLayout,
  act: NonNullable<Section['act']>,
) {
  const result = await act(consoleRequest).catch((error: unknown) => {
    if (error instanceof Failure) return error;
    throw error;
  });
  if (result instanceof Failure) void consoleRequest.reply.code(422);
  else if (result.goTo) return sendTo(consoleRequest.reply, result.goTo);
  return sendPage(consoleRequest, { ...layout, result }, await layout.section.show(consoleRequest));
}
