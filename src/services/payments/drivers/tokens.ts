/** Keeps an access token, and renews it when it is about to lapse or has been rejected. */
import { ProviderError, type ProviderReply, refusalOf, textAt } from '../../providers/index.ts';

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
