import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { vi } from 'vitest';
import { closeLater } from './clean-up.ts';

export interface Received {
  method: string;
  path: string;
  headers: IncomingHttpHeaders;
  body: string;
  form: Record<string, string>;
}

/** A status with its JSON or text, no answer at all, a dropped connection, or the raw response. */
export type Answer = [number, unknown] | 'stall' | 'drop' | ((response: ServerResponse) => void);

/** An outside service on loopback. It is closed with the test or, outside one, with the file. */
export async function standIn(answer: (request: Received) => Answer | Promise<Answer>) {
  const requests: Received[] = [];
  const server = createServer(async (request, response) => {
    const body = await text(request).catch(() => '');
    const { method = '', url: path = '', headers } = request;
    const form = Object.fromEntries(new URLSearchParams(body));
    const received = { method, path, headers, body, form };
    requests.push(received);
    const reply = await answer(received);
    if (reply === 'stall') return;
    if (reply === 'drop') request.socket.destroy();
    else if (typeof reply === 'function') reply(response);
    else {
      const [status, content] = reply;
      const isText = typeof content === 'string';
      response.writeHead(status, { 'content-type': isText ? 'text/plain' : 'application/json' });
      response.end(isText ? content : JSON.stringify(content));
    }
  });
  const close = async () => {
    server.closeAllConnections();
    await new Promise((closed) => server.close(closed));
  };
  closeLater(close);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests, close };
}

/** Waits for background work to make a check pass, and gives what the check returns. */
export function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  return vi.waitFor(check, { timeout: 45_000, interval: 20 });
}
