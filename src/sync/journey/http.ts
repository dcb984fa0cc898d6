/** One request to Journey, and what its failure means. */
import { errorCode } from '../../database/index.ts';
import { Failure, type FailureDetails } from '../../model/index.ts';
import { minute, second } from '../clock.ts';
import { parseJson } from './json.ts';
import { problem, type Problem } from './replies.ts';

export const maxMegabytes = 100;

const timeLimit = 5 * minute;

const longestRetryAfter = 60 * minute;

interface JourneyErrorDetails extends FailureDetails {
  readonly status?: number;
  readonly retryAfter?: number | undefined;
}

export class JourneyError extends Failure {
  /** Absent when no usable answer came. */
  readonly status: number | undefined;
  /** In milliseconds. */
  readonly retryAfter: number | undefined;

  constructor(message: string, { status, retryAfter, ...rest }: JourneyErrorDetails = {}) {
    super(message, rest);
    this.status = status;
    this.retryAfter = retryAfter;
  }

  /** Whether the same request may succeed later. It may also have been carried out already. */
  get transient(): boolean {
    const { status = 500 } = this;
    return status >= 500 || status === 429 || status === 408;
  }
}

export interface Reply {
  readonly body: Buffer;
  readonly headers: Headers;
}

export async function request(url: URL, init: RequestInit, stop: AbortSignal): Promise<Reply> {
  stop.throwIfAborted();
  // Not AbortSignal.any: on Node 20 it leaks an entry on the long-lived signal for each request.
  const controller = new AbortController();
  const abort = () => controller.abort();
  const timer = setTimeout(abort, timeLimit);
  stop.addEventListener('abort', abort);
  try {
    const response = await fetch(url, { ...init, signal: controller.signal });
    const body = await readBody(response);
    if (!response.ok) throw refusal(url, response, body);
    return { body, headers: response.headers };
  } catch (cause) {
    stop.throwIfAborted();
    if (cause instanceof JourneyError) throw cause;
    const inner = cause instanceof Error && cause.cause instanceof Error ? cause.cause : cause;
    const reason = controller.signal.aborted ? 'timed out' : (errorCode(inner) ?? String(inner));
    throw new JourneyError(`No answer came from ${url.origin} (${reason}).`, { cause });
  } finally {
    clearTimeout(timer);
    stop.removeEventListener('abort', abort);
  }
}

export function describeProblem({ type, title, detail }: Problem): string {
  return [type, detail ?? title].filter(Boolean).join(': ');
}

async function readBody({ body }: Response): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > maxMegabytes * 2 ** 20) {
      const message = `Journey's reply is larger than the limit of ${maxMegabytes} MB.`;
      throw new JourneyError(message, { status: 413 });
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function refusal(url: URL, { status, headers }: Response, body: Buffer): JourneyError {
  const wait = /^\d+$/.exec(headers.get('retry-after') ?? '')?.[0];
  const said = explanation(body.toString()).replace(/\.$/, '');
  return new JourneyError(`Journey answered ${status} to ${url.pathname}${said && `: ${said}`}.`, {
    status,
    retryAfter: wait ? Math.min(Math.max(Number(wait), 1) * second, longestRetryAfter) : undefined,
    remedy:
      status === 401 || status === 403 || status === 404
        ? 'Check baseUrl, appId and restAPICredentials or token under "journey" in the configuration.'
        : undefined,
  });
}

function explanation(text: string): string {
  try {
    return describeProblem(problem.parse(parseJson(text)));
  } catch {
    return text.startsWith('<') ? '' : text.replace(/\s+/g, ' ').trim().slice(0, 200);
  }
}
