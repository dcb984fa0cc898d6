/** The calls that the engine makes to version 4 of Journey's backend API. */
import type { z } from 'zod';
import { expected } from '../../model/index.ts';
import type { SyncConfig } from '../config/index.ts';
import { JourneyError, request, type Reply } from './http.ts';
import { parseJson, toJson } from './json.ts';
import * as replies from './replies.ts';

export interface Operation {
  readonly method: 'post' | 'patch' | 'delete';
  readonly object: replies.JourneyObject;
}

export interface OplogPage {
  readonly entries: replies.OplogEntry[];
  readonly next: bigint;
  readonly more: boolean;
  readonly modelHash: string | undefined;
}

export type JourneyClient = ReturnType<typeof journeyClient>;

export const maxPageSize = 1000;

const basic = ({ userName, password }: { userName: string; password: string }) =>
  `Basic ${Buffer.from(`${userName}:${password}`).toString('base64')}`;

export function journeyClient(config: SyncConfig['journey'], signal: AbortSignal) {
  const { baseUrl, appId, token, restAPICredentials: login } = config;
  const base = new URL(`${baseUrl.replace(/\/+$/, '')}/api/v4/${encodeURIComponent(appId)}/`);
  const authorization =
    token === undefined ? basic(expected(login, 'the credentials')) : `Bearer ${token}`;

  async function call<T>(shape: z.ZodType<T>, path: string, body?: unknown): Promise<T> {
    const url = new URL(path, base);
    const headers = { authorization, accept: 'application/json' };
    const init =
      body === undefined
        ? { headers }
        : {
            method: 'POST',
            headers: { ...headers, 'content-type': 'application/json' },
            body: toJson(body),
          };
    const text = (await request(url, init, signal)).body.toString();
    const unreadable = (reason: string) =>
      new JourneyError(`Journey's reply to ${url.pathname} cannot be read (${reason}).`);
    let value: unknown;
    try {
      value = text.trim() === '' ? {} : parseJson(text);
    } catch {
      throw unreadable('it is not JSON');
    }
    const result = shape.safeParse(value);
    if (!result.success) throw unreadable(replies.firstIssue(result.error));
    return result.data;
  }

  const list = (path: string, skip: number) =>
    call(replies.listPage, `${path}?limit=${maxPageSize}&skip=${skip}`);

  const objectPath = (type: string, id: string) =>
    `objects/${encodeURIComponent(type)}/${encodeURIComponent(id)}`;

  return {
    dataModel: () => call(replies.dataModel, 'datamodel.json'),

    async oplog(start: bigint, limit: number): Promise<OplogPage> {
      const query = `sequence_ids=true&start=${String(start)}&limit=${limit}`;
      const page = await call(replies.oplogPage, `oplog.json?${query}`);
      const last = page.entries.at(-1);
      const next = last ? last.sequence + 1n : (page.next_request_start ?? start);
      return {
        entries: page.entries,
        next: next > start ? next : start,
        // Without the flag, only an empty page proves the end: Journey may give less than is asked.
        more: next > start && (page.has_more ?? last !== undefined),
        modelHash: page.datamodel_hash ?? undefined,
      };
    },

    /** The problem with each operation, in order: nothing for one that succeeded. */
    async batch(operations: readonly Operation[]): Promise<(replies.Problem | undefined)[]> {
      const body = { stop_on_error: false, operations };
      const reply = await call(replies.batchReply, 'batch.json', body);
      if (reply.operations.length !== operations.length) {
        throw new JourneyError(
          `Journey gave ${reply.operations.length} results for ${operations.length} operations.`,
        );
      }
      return reply.operations.map(
        ({ success, error }) => error ?? (success === false ? { type: 'FAILED' } : undefined),
      );
    },

    object: (type: string, id: string) => call(replies.anyObject, `${objectPath(type, id)}.json`),

    /** The credentials go to Journey's own host alone, and fetch drops them if it redirects. */
    download(link: string): Promise<Reply> {
      const url = new URL(link, base);
      return request(url, url.origin === base.origin ? { headers: { authorization } } : {}, signal);
    },

    /** Those of a user type come with their legacy enrolments. */
    objects: (type: string, skip: number) => list(`objects/${encodeURIComponent(type)}.json`, skip),

    /** With their sessions. */
    users: (skip: number) => list('users', skip),

    reEnrol: (type: string, id: string) =>
      call(replies.anyObject, `${objectPath(type, id)}/re_enroll.json`, {}),

    authenticationToken: (id: string) =>
      call(replies.anyObject, `users/${encodeURIComponent(id)}/authentication-token`, {}),
  };
}
