/** Reads the fields that a gateway posts. */
import type { FastifyInstance } from 'fastify';
import { JsonNumber, type JsonObject, parseJson, ProgramError } from '../../runtime/index.ts';
import { HttpError } from '../http-error.ts';

export const bodyLimit = 65_536;

/** Has a scope read a form or a JSON object, and leave it for `fieldsOf`. */
export function acceptFields(scope: FastifyInstance): void {
  const readers = {
    'application/x-www-form-urlencoded': (text: string) => new Map(new URLSearchParams(text)),
    'application/json': parseJson,
  };
  scope.removeAllContentTypeParsers();
  for (const [type, read] of Object.entries(readers)) {
    scope.addContentTypeParser(type, { parseAs: 'string', bodyLimit }, (_request, text, done) => {
      try {
        done(null, read(String(text).replace(/^\uFEFF/, '')));
      } catch (error) {
        done(error instanceof ProgramError ? new HttpError(400, error.message) : (error as Error));
      }
    });
  }
}

export function fieldsOf(body: unknown): JsonObject {
  if (body instanceof Map) return body as JsonObject;
  throw new HttpError(400, 'The body must be a JSON object or a form.');
}

export function textOf(fields: JsonObject, name: string): string | undefined {
  const value = fields.get(name) ?? undefined;
  if (value instanceof JsonNumber) return value.text;
  // Some gateways pad a message with NULs, which PostgreSQL cannot store.
  if (value === undefined || typeof value === 'string') return value?.replaceAll('\0', '');
  throw new HttpError(400, `"${name}" must be a string.`, { field: name });
}

export function requiredText(fields: JsonObject, name: string): string {
  return textOf(fields, name) || missing(name);
}

export function missing(field: string): never {
  throw new HttpError(400, `"${field}" is missing.`, { field });
}

const shortLength = 200;

/** An id or a code, which is stored and so limited in length. An empty one counts as absent. */
export function shortText(fields: JsonObject, name: string): string | undefined {
  const text = textOf(fields, name) || undefined;
  if (text === undefined || text.length <= shortLength) return text;
  throw new HttpError(400, `"${name}" is longer than ${shortLength} characters.`, { field: name });
}
