import type { FastifyInstance } from 'fastify';

/** Makes the routes of a scope take small forms, as `URLSearchParams`, and no other kind of body. */
export function acceptOnlyForms(scope: FastifyInstance, bodyLimit: number): void {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser(
    'application/x-www-form-urlencoded',
    { parseAs: 'string', bodyLimit },
    (_request, body, done) => done(null, new URLSearchParams(String(body))),
  );
}
