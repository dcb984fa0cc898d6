import type { FastifyReply } from 'fastify';
import type { Generation } from '../../../host/index.ts';
import type { Language } from '../../../model/index.ts';
import { parseUuid } from '../../../runtime/index.ts';
import {
  csrfField,
  sendToSignIn,
  type SignedInUser,
  signedInUser,
  returnToCookie,
} from '../../account/index.ts';
import type { ServerContext } from '../../context.ts';
import type { Display } from '../rendering/page.tsx';
import { passiveHeader } from '../rendering/widget-scope.ts';
import type { Visitor } from '../state/visit.ts';

/** One request of a signed-in user, which finishes on the generation that it began on. */
export interface PageRequest {
  readonly context: ServerContext;
  readonly generation: Generation;
  readonly user: SignedInUser;
  readonly visitor: Visitor;
  readonly language: Language;
  readonly display: Display;
  readonly reply: FastifyReply;
  /** Whether htmx made the request, and will put the answer into the open document. */
  readonly isSwap: boolean;
}

export async function withPageRequest(
  context: ServerContext,
  reply: FastifyReply,
  answer: (pageRequest: PageRequest) => Promise<FastifyReply>,
): Promise<FastifyReply> {
  const { headers } = reply.request;
  const generation = context.host.current();
  const { runtime, sources, app } = generation;
  const user = await signedInUser(runtime, reply.request, { passive: passiveHeader in headers });
  if (!user) {
    const { view } = reply.request.params as { view?: string };
    if (view) await returnToCookie.write(runtime, reply, view);
    return sendToSignIn(reply);
  }
  const refusal = context.limitUser(user.identity.id, reply);
  if (refusal) throw refusal;
  const sourceOf = (file: string) => sources.files.find(({ path }) => path === file)?.text;
  return answer({
    context,
    generation,
    user,
    visitor: {
      runtime,
      actor: user.actor,
      owner: user.sessionId,
      sourceOf: context.mode === 'development' ? sourceOf : undefined,
    },
    language: { translations: app.translations, locale: user.actor.locale },
    display: {
      hiddenFields: { [csrfField]: user.csrfToken },
      map: generation.project.settings.map,
    },
    reply,
    isSwap: 'hx-request' in headers,
  });
}

/** A value that is not a UUID becomes the id of a page that does not exist. */
export function pageIdOf(given: unknown): string {
  return parseUuid(String(given)) ?? '00000000-0000-0000-0000-000000000000';
}
