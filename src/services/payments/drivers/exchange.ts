/** What the real drivers share: access tokens, and a wary reading of replies. */
import { memberOf, ProviderError, type ProviderReply, refusalOf } from '../../providers/index.ts';

/** Providers write the same field now as a string and now as a number. */
export function textAt(value: unknown, ...path: string[]): string | undefined {
  const member = memberOf(value, ...path);
  if (typeof member === 'number') return String(member);
  return typeof member === 'string' && member !== '' ? member : undefined;
}

export interface TokenSource {
  /** Has a token ready. */
  signIn(): Promise<unknown>;
  /** Makes a call with a token, and once more with a new one if the provider has rejected that. */
  call(send: (authorization: string) => Promise<ProviderReply>): Promise<ProviderReply>;
}

const marginSeconds = 60;

export function tokenSource(
  request: () => Promise<ProviderReply>,
  rejectsToken: (reply: ProviderReply) => boolean,
): TokenSource {
  let held: { readonly header: string; readonly until: number } | undefined;
  let renewal: Promise<string> | undefined;

  async function renew(): Promise<string> {
    try {
      const reply = await request();
      const token = textAt(reply.json, 'access_token');
      if (!reply.ok) throw refusalOf(reply);
      if (!token || !/^[!-~]+$/.test(token))
        throw new ProviderError('unavailable', `${reply.provider} gave no access token.`);
      const seconds = Number(textAt(reply.json, 'expires_in') ?? 0) - marginSeconds;
      held = { header: `Bearer ${token}`, until: Date.now() + seconds * 1000 };
      return held.header;
    } catch (error) {
      // However signing in has failed, it has moved no money.
      if (error instanceof ProviderError) throw new ProviderError('unavailable', error.message);
      throw error;
    }
  }

  function signIn(): Promise<string> {
    if (held && Date.now() < held.until) return Promise.resolve(held.header);
    return (renewal ??= renew().finally(() => (renewal = undefined)));
  }

  return {
    signIn,
    async call(send) {
      const header = await signIn();
      const reply = await send(header);
      if (!rejectsToken(reply)) return reply;
      if (held?.header === header) held = undefined;
      const second = await send(await signIn());
      if (!rejectsToken(second)) return second;
      throw new ProviderError('unavailable', refusalOf(second).message);
    },
  };
}

/**
 * Only a client error shows that a request was not carried out: a proxy may answer 503 or 408 for
 * one that it has passed on. `known` is the verdict of an error that the provider documents.
 */
export function failureOf(
  reply: ProviderReply,
  reason: string | undefined,
  known?: ProviderError['verdict'],
): ProviderError {
  const { status } = reply;
  const { message } = refusalOf(reply, reason);
  const sentence = message.endsWith('.') ? message : `${message}.`;
  if (known) return new ProviderError(known, sentence);
  if (status < 400 || status >= 500 || status === 408 || status === 409)
    return new ProviderError('unknown', sentence);
  return new ProviderError([401, 403, 429].includes(status) ? 'unavailable' : 'refused', sentence);
}
