/** Runs an app's functions, each call in one transaction: values, built-ins, objects and selectors. */
export type { Implementations, Ports } from './built-ins/implementations.ts';
export { assignMany } from './collections/changing.ts';
export * from './collections/collection.ts';
export { entitiesIn, lengthOf, narrow } from './collections/reading.ts';
export { conversion, toText } from './conversions.ts';
export type { Eventually } from './eventually.ts';
export { type Actor, type Alert, apiCaller, type Context, scheduler } from './execution/context.ts';
export { type LogEntry, runtimeErrorKey } from './execution/log.ts';
export { RunFailure } from './execution/run-failure.ts';
export {
  callableFunctions,
  createRuntime,
  Runtime,
  type RuntimeOptions,
  type RuntimeSettings,
} from './execution/runtime.ts';
export { limits } from './limits.ts';
export { loadPhrase } from './messages/loading.ts';
export { assertMayRead } from './objects/access.ts';
export { Entity } from './objects/entity.ts';
export { readAttribute, readField } from './objects/reading.ts';
export type { End, Field, Shape } from './objects/shape.ts';
export { permitted, restrict, restrictionOf } from './collections/restricting.ts';
export { objection } from './objects/validation.ts';
export { assign } from './persistence/changes.ts';
export { finish, flush } from './persistence/flush.ts';
export { settleAll } from './persistence/settling.ts';
export { connect } from './persistence/links.ts';
export { loadPartners, loadSides, readOne } from './persistence/navigation.ts';
export {
  countMatching,
  findById,
  findByIds,
  findMatching,
  streamMatching,
} from './persistence/queries.ts';
export { assignOne, relateByBinding } from './persistence/relating.ts';
export { remove, save } from './persistence/saving.ts';
export * from './program-error.ts';
export * from './json-form/index.ts';
export { forgetPreparedStatements } from './store/statement.ts';
export { Conflict } from './store/conflict.ts';
export { JsonNumber } from './values/json.ts';
export { bytesOf } from './store/blobs.ts';
export { encode, reserveStamps } from './store/columns.ts';
export { foreignKeyOf } from './store/tables.ts';
export { type Audience, translate, translateMember } from './messages/translate.ts';
export { Blob, BlobContent, blobOf, type StoredBytes } from './values/blob.ts';
export { parseDate, parseDatetime } from './values/date-parsing.ts';
export { isInCalendar } from './values/dates.ts';
export { jsonEqual, type JsonObject, type JsonValue, parseJson, writeJson } from './values/json.ts';
export { parseInt32, parseInt64 } from './values/numbers.ts';
export { parseUuid, quoted } from './values/text.ts';
export { instantAt, isTimeZone } from './values/time-zones.ts';
export type { Attachment, Phrase, Typed, Value } from './values/value.ts';
export * from './visits/index.ts';
export type { RowOrder } from './selectors/sql.ts';
export { compareValues } from './values/ordering.ts';
export { startOfDay } from './values/dates.ts';
