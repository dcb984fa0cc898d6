import pg from 'pg';
import { idColumn } from '../../model/index.ts';
import {
  BadInput,
  Conflict,
  DuplicateId,
  type JsonInput,
  RunFailure,
  ValidationError,
} from '../../runtime/index.ts';
import { HttpError } from '../http-error.ts';

/** The reply to an error that the caller has caused. Undefined for any other error. */
export function clientErrorOf(error: unknown, input: JsonInput | undefined): HttpError | undefined {
  const cause = error instanceof RunFailure ? error.cause : error;
  if (cause instanceof BadInput)
    return new HttpError(400, cause.message, cause.field ? { field: cause.field } : {});
  if (cause instanceof ValidationError) {
    const field = input?.fieldOf(cause.id, cause.attribute) ?? cause.attribute;
    const place = field === cause.attribute ? '' : `${field}: `;
    return new HttpError(400, place + cause.message, { field });
  }
  if (cause instanceof DuplicateId)
    return new HttpError(409, `${cause.message}.`, { field: '_id' });
  if (cause instanceof Conflict)
    return new HttpError(409, 'Someone else changed the same data meanwhile. Try again.');
  return cause instanceof pg.DatabaseError ? clientErrorOfDatabase(cause, input) : undefined;
}

const uniqueViolation = '23505';
const foreignKeyViolation = '23503';
const untranslatableCharacter = '22P05';

/** PostgreSQL's own words name tables and other callers' values, so none of them is passed on. */
function clientErrorOfDatabase(
  { code, detail = '' }: pg.DatabaseError,
  input: JsonInput | undefined,
) {
  switch (code) {
    case uniqueViolation:
      return detail.includes(`(${idColumn})=`)
        ? new HttpError(409, 'There is already an object with this _id.', { field: '_id' })
        : new HttpError(409, 'A value that must be unique is already in use.');
    case foreignKeyViolation:
      return clientErrorOf(input?.missingPartner(detail), undefined);
    case untranslatableCharacter:
      return new HttpError(400, 'The database cannot store the NUL character.');
    default:
      return undefined;
  }
}
