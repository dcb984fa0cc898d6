/** One request for an account page, with what each of them needs in order to answer it. */
import type { FastifyReply } from 'fastify';
import type { ComponentChildren } from 'preact';
import type { Host } from '../../host/index.ts';
import { type Language, type Translator, translatorFor } from '../../model/index.ts';
import type { Settings } from '../../project/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import type { KeySource } from '../../services/credentials/index.ts';
import type { Refusal, SessionOptions, Throttled } from '../../services/identities/index.ts';
import { Document, Notice, Panel, sendHtml } from '../ui/index.ts';
import { deviceOf } from './device.ts';
import { visitorLanguage } from './languages.ts';
import type { SignedInUser } from './signed-in.ts';
import { type AccountText, accountTexts } from './texts.ts';

export interface AccountRequest {
  readonly reply: FastifyReply;
  readonly runtime: Runtime;
  readonly settings: Settings;
  readonly language: Language;
  readonly translate: Translator<AccountText>;
  /** The client's IP address. */
  readonly address: string;
  /** For any session that this request starts. */
  readonly sessionOptions: SessionOptions;
  /** A field of the form, or of the query if there is no form. One that is absent is empty. */
  readonly field: (name: string) => string;
  /** The path of the development console's sign-in page, if this visitor may use it. */
  readonly consoleSignInPath?: string;
}

export interface SignedInRequest extends AccountRequest {
  readonly user: SignedInUser;
  /** For the secret of a second factor. */
  readonly keys: KeySource;
}

export function accountRequestOf(host: Host, reply: FastifyReply): AccountRequest {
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
    translate: translatorFor(accountTexts, language),
    address: request.ip,
    sessionOptions: { ...project.settings, device: deviceOf(request) },
    field: (name) => fields.get(name) ?? '',
  };
}

export function withUser(
  account: AccountRequest,
  user: SignedInUser,
  keys: KeySource,
): SignedInRequest {
  const language = { ...account.language, locale: user.actor.locale };
  return { ...account, user, keys, language, translate: translatorFor(accountTexts, language) };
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
  { reply }: AccountRequest,
  event: AccountEvent,
  mobile: string,
  outcome = 'accepted',
): void {
  reply.request.audit(event, `The ${event} of ${mobile}: ${outcome}.`, { mobile, outcome });
}

/** What is wrong with a form: a message for each field at fault, and under `form` one for the whole. */
export type FormErrors<Field extends string = never> = Partial<Record<Field | 'form', string>>;

export function hasErrors(errors: FormErrors<string>): boolean {
  return Object.values(errors).some(Boolean);
}

/** Sets the status and `Retry-After` of a throttled request, and returns the error for its form. */
export function refuseThrottled(
  { reply, translate }: AccountRequest,
  { seconds }: Throttled,
): FormErrors {
  reply.code(429).header('retry-after', seconds);
  return { form: translate('account.throttled', { minutes: Math.ceil(seconds / 60) }) };
}

export function errorsOf(
  account: AccountRequest,
  refusal: Refusal,
  wrong: FormErrors<string>,
): FormErrors<string> {
  return refusal.outcome === 'throttled' ? refuseThrottled(account, refusal) : wrong;
}

export function FormErrorNotice({ errors }: { readonly errors: FormErrors }) {
  return errors.form ? (
    <Notice tone="error" announce>
      {errors.form}
    </Notice>
  ) : null;
}

export function sendPage(
  { reply, settings, language }: AccountRequest,
  title: string,
  content: ComponentChildren,
  errors: FormErrors<string> = {},
): FastifyReply {
  if (hasErrors(errors) && reply.statusCode === 200) reply.code(422);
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
  readonly errors?: FormErrors<string>;
  readonly content?: ComponentChildren;
  readonly after?: ComponentChildren;
}

export function sendPanel(
  account: AccountRequest,
  { errors = {}, content, ...panel }: PanelPage,
): FastifyReply {
  const page = (
    <Panel appName={account.settings.name} {...panel}>
      <FormErrorNotice errors={errors} />
      {content}
    </Panel>
  );
  return sendPage(account, panel.title, page, errors);
}
