import { findInvitableRole, inviteFromOutside } from '../../src/services/identities/index.ts';
import type { TestServer } from './server.ts';

let numbers = 0;

export const newMobile = () => String(27_820_000_000 + ++numbers);

/** As `helium invite --password` does, so the role needs an `@InviteUser` function. */
export async function addUser(
  { host }: TestServer,
  role: string,
  { mobile = newMobile(), email = undefined as string | undefined } = {},
) {
  const { runtime, project } = host.current();
  const password = 'river stone lantern';
  const invitable = findInvitableRole(runtime.app, role);
  const invitation = { mobile, email, password };
  const { objectId } = await inviteFromOutside(runtime, project.settings, invitable, invitation);
  return { mobile, password, objectId };
}

/** A browser without the browser: it keeps cookies, and follows no redirect. */
export function visitor(
  url: string,
  headers: Record<string, string> = {},
  cookies = new Map<string, string>(),
) {
  let csrfToken = '';

  async function send(path: string, init: RequestInit & { headers?: Record<string, string> } = {}) {
    const cookie = [...cookies].map((pair) => pair.join('=')).join('; ');
    const response = await fetch(url + path, {
      ...init,
      redirect: 'manual',
      headers: { cookie, ...headers, ...init.headers },
    });
    for (const line of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line) ?? [];
      if (value) cookies.set(name, value);
      else cookies.delete(name);
    }
    const html = await response.text();
    csrfToken = /name="_csrf" value="([^"]+)"/.exec(html)?.[1] ?? csrfToken;
    return {
      status: response.status,
      headers: response.headers,
      location: response.headers.get('location'),
      html,
    };
  }

  /** Sends a form, with the CSRF token of the last page that had one. */
  const post = (
    path: string,
    fields: Record<string, string> = {},
    more: Record<string, string> = {},
  ) =>
    send(path, {
      method: 'POST',
      body: new URLSearchParams({ _csrf: csrfToken, ...fields }),
      headers: more,
    });

  return {
    cookies,
    get: send,
    post,
    signIn: ({ mobile, password }: { mobile: string; password: string }) =>
      post('/account/sign-in', { mobile, password }),
    isSignedIn: async () => (await send('/account/profile')).status === 200,
  };
}
