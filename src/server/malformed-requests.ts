/** Answers to requests that reach no route, and so pass through no hook. */
import type { FastifyReply } from 'fastify';
import { STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { errorCode } from '../database/index.ts';
import { HttpError, sendError } from './http-error.ts';

type Headers = Readonly<Record<string, string>>;

export function refuseUrl(reply: FastifyReply, headers: Headers): void {
  sendError(reply.headers(headers), new HttpError(400, 'The URL is not valid.'));
}

function refusalOf(error: Error): HttpError {
  switch (errorCode(error)) {
    case 'ERR_HTTP_REQUEST_TIMEOUT':
      return new HttpError(408, 'The request took too long to arrive.');
    case 'HPE_HEADER_OVERFLOW':
      return new HttpError(431, 'The URL and the headers are too large.');
    default:
      return new HttpError(400, 'The request is not valid HTTP.');
  }
}

/** Node has no reply for what its parser refuses, so the answer is written to the socket. */
export function refuseConnection(error: Error, socket: Duplex, headers: Headers): void {
  if (socket.writable && errorCode(error) !== 'ECONNRESET') {
    const { status, message } = refusalOf(error);
    const body = JSON.stringify({ error: { message } });
    const fields = Object.entries({
      ...headers,
      'cache-control': 'no-store',
      'content-type': 'application/json; charset=utf-8',
      'content-length': Buffer.byteLength(body),
      connection: 'close',
    }).map(([name, value]) => `${name}: ${value}`);
    const head = [`HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}`, ...fields];
    socket.write([...head, '', body].join('\r\n'));
  }
  socket.destroy();
}
