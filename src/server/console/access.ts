/** The console asks for no password, so it answers only the developer's own machine and its own pages. */
import type { FastifyRequest } from 'fastify';

const proxyHeader =
  /^(forwarded|via|x-forwarded-.*|x-original-.*|x-real-ip|(x|true)-client-ip|cf-connecting-ip)$/;

const isLoopbackAddress = (address: string) => /^(::1|(::ffff:)?127(\.\d{1,3}){3})$/.test(address);

export function isLoopbackName(hostname: string): boolean {
  return /^([\w-]+\.)*localhost$|^\[::1\]$/.test(hostname) || isLoopbackAddress(hostname);
}

/** Why a request may not use the console, if it may not. */
export function refusalOf({ raw, headers, method }: FastifyRequest): string | undefined {
  if (!isLoopbackAddress(raw.socket.remoteAddress ?? ''))
    return 'The development console answers only the machine that it runs on.';

  // A proxy on this machine could forward anybody's request. By default nginx adds no header, but
  // it speaks HTTP/1.0.
  const isProxied =
    Object.keys(headers).some((name) => proxyHeader.test(name)) || raw.httpVersion === '1.0';
  if (isProxied) return 'The development console cannot be used through a proxy.';

  // This prevents DNS rebinding: any site can point a name of its own at 127.0.0.1.
  const host = headers.host?.toLowerCase() ?? '';
  if (!isLoopbackName(host.replace(/:\d+$/, '')))
    return 'Open the development console at localhost or 127.0.0.1, and not by another name.';

  const { origin = `http://${host}`, 'sec-fetch-site': site = 'none' } = headers;
  // No GET changes anything, so another page may link to the console.
  const isLink = method === 'GET' && headers['sec-fetch-dest'] === 'document';
  const isOwn =
    origin === `http://${host}` && (site === 'same-origin' || site === 'none' || isLink);
  return isOwn ? undefined : "Another site's page may not use the development console.";
}
