/** One request for an account page, with what each of them needs in order to answer it. */
import type { FastifyReply } from 'fastify';
import type { ComponentChildren } from 'preact';
import type { Host } from '../../host/index.ts';
import { type Language, type Say, wording } from '../../model/index.ts';
import type { Settings } from '../../project/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import type { KeySource } from '../../services/credentials/index.ts';
import type { Refusal, Terms, Throttled } from '../../services/identities/index.ts';
import { Document, Notice, Panel, sendHtml } from '../ui/index.ts';
import { deviceOf } from './device.ts';
import { visitorLanguage } from './languages.ts';
import type { SignedInUser } from './signed-in.ts';
import { type AccountText, accountTexts } from './texts.ts';

export interface Exchange {
  readonly reply: FastifyReply;
  readonly runtime: Runtime;
  readonly settings: Settings;
  readonly language: Language;
  readonly say: Say<AccountText>;
  /** The client's. */
  readonly address: string;
  /** For any session that this request starts. */
  readonly terms: Terms;
  /** A field of the form, or of the query if there is no form. One that is absent is empty. */
  readonly field: (name: string) => string;
  /** The development console's own sign-in, for a visitor whom it would answer. */
  readonly shortcut?: string;
}

export interface UserExchange extends Exchange {
  readonly user: SignedInUser;
  /** For the secret of a second factor. */
  readonly keys: KeySource;
}

export function exchangeOf(host: Host, reply: FastifyReply): Exchange {
  const { request } = reply;
  const { runtime, project } = host.current();
  const language = visitorLanguage(runtime, request);
  const fields =
    request.body instanceof URLSearchParams
      ? request.body
      : new URLSearchParams(request.method === 'POST' ? '' : request.url.split('?')[1]);
  return {
    reply,
    runtime,
    settings: project.settings,
    language,
    say: wording(accountTexts, language),
    address: request.ip,
    terms: { ...project.settings, device: deviceOf(request) },
    field: (name) => fields.get(name) ?? '',
  };
}

export function withUser(exchange: Exchange, user: SignedInUser, keys: KeySource): UserExchange {
  const language = { ...exchange.language, locale: user.actor.locale };
  return { ...exchange, user, keys, language, say: wording(accountTexts, language) };
}

export type AccountEvent =
  | 'sign-in'
  | 'second-factor'
  | 'recovery-code'
  | 'sign-out'
  | 'role-change'
  | 'password-change'
  | 'email-change'
  | 'enrolment-request'
  | 'enrolment'
  | 'second-factor-removal'
  | 'sessions-end'
  | 'reset-request'
  | 'password-reset';

export function audit(
  { reply }: Exchange,
  event: AccountEvent,
  mobile: string,
  outcome = 'accepted',
): void {
  reply.request.audit(event, `The ${event} of ${mobile}: ${outcome}.`, { mobile, outcome });
}

/** What is wrong with a form: a message for each field at fault, and under `form` one for the whole. */
export type Faults<Field extends string = never> = Partial<Record<Field | 'form', string>>;

export function hasFaults(faults: Faults<string>): boolean {
  return Object.values(faults).some(Boolean);
}

/** Gives the reply the status of the refusal, and returns its message. */
export function refuseThrottled({ reply, say }: Exchange, { seconds }: Throttled): Faults {
  reply.code(429).header('retry-after', seconds);
  return { form: say('account.throttled', { minutes: Math.ceil(seconds / 60) }) };
}

export function faultsOf(
  exchange: Exchange,
  refusal: Refusal,
  wrong: Faults<string>,
): Faults<string> {
  return refusal.outcome === 'throttled' ? refuseThrottled(exchange, refusal) : wrong;
}

export function FormFault({ faults }: { readonly faults: Faults }) {
  return faults.form ? (
    <Notice tone="error" announce>
      {faults.form}
    </Notice>
  ) : null;
}

export function sendPage(
  { reply, settings, language }: Exchange,
  title: string,
  content: ComponentChildren,
  faults: Faults<string> = {},
): FastifyReply {
  if (hasFaults(faults) && reply.statusCode === 200) reply.code(422);
  return sendHtml(
    reply,
    <Document title={title} appName={settings.name} language={language}>
      {content}
    </Document>,
  );
}

interface PanelPage {
  readonly title: string;
  readonly description?: string;
  readonly faults?: Faults<string>;
  readonly content?: ComponentChildren;
  readonly after?: ComponentChildren;
}

export function sendPanel(
  exchange: Exchange,
  { faults = {}, content, ...panel }: PanelPage,
): FastifyReply {
  const page = (
    <Panel appName={exchange.settings.name} {...panel}>
      <FormFault faults={faults} />
      {content}
    </Panel>
  );
  return sendPage(exchange, panel.title, page, faults);
}
