/** Runs an app's functions, each call in one transaction: values, built-ins, objects and selectors. */
export type { Implementations, Ports } from './built-ins/implementations.ts';
export { assignMany } from './collections/modify.ts';
export * from './entities/collection.ts';
export { entitiesIn, lengthOf, narrow } from './collections/read.ts';
export { conversion, toText } from './built-ins/conversions.ts';
export type { MaybePromise } from './maybe-promise.ts';
export { type Actor, type Alert, apiCaller, type Context, scheduler } from './execution/context.ts';
export { type LogEntry, runtimeErrorKey } from './messages/log.ts';
export { RunFailure } from './execution/run-failure.ts';
export {
  callableFunctions,
  createRuntime,
  Runtime,
  type RuntimeOptions,
  type RuntimeSettings,
} from './execution/runtime.ts';
export { limits } from './limits.ts';
export { loadPhrase } from './built-ins/phrase-loading.ts';
export { assertMayRead } from './entities/access.ts';
export { Entity } from './entities/entity.ts';
export { readAttribute, readField } from './entities/attributes.ts';
export type { End, Field, Shape } from './entities/shape.ts';
export { permitted, restrict, restrictionOf } from './collections/restrictions.ts';
export { violation } from './lifecycle/validation.ts';
export { assign } from './lifecycle/assign.ts';
export { finalFlush, flush } from './lifecycle/flush.ts';
export { runAllDeferredWork } from './lifecycle/deferred-work.ts';
export { connect } from './lifecycle/links.ts';
export { loadReferences, loadPartnerLists, readOne } from './lifecycle/lazy-loading.ts';
export {
  countMatching,
  findById,
  findByIds,
  findMatching,
  streamMatching,
} from './selectors/queries.ts';
export { assignOne, relateByBinding } from './lifecycle/relate.ts';
export { remove, save } from './lifecycle/save.ts';
export * from './program-error.ts';
export * from './json-form/index.ts';
export { forgetPreparedStatements } from './sql/statement.ts';
export { Conflict } from './unit-of-work/optimistic-locking.ts';
export { JsonNumber } from './values/json.ts';
export { bytesOf } from './unit-of-work/blob-loading.ts';
export { encode, reserveStamps } from './sql/encoding.ts';
export { foreignKeyOf } from './sql/tables.ts';
export { type Audience, translate, translateMember } from './messages/translate.ts';
export { Blob, BlobContent, blobOf, type StoredBytes } from './values/blob.ts';
export { parseDate, parseDatetime } from './values/date-parsing.ts';
export { isInCalendar } from './values/dates.ts';
export { jsonEqual, type JsonObject, type JsonValue, parseJson, writeJson } from './values/json.ts';
export { parseInt32, parseInt64 } from './values/numbers.ts';
export { parseUuid, quoted } from './values/text.ts';
export { instantAt, isTimeZone } from './values/time-zones.ts';
export type { Attachment, Phrase, Typed, Value } from './entities/value.ts';
export * from './serialization/snapshots/index.ts';
export type { RowOrder } from './selectors/to-sql.ts';
export { compareValues } from './values/ordering.ts';
export { startOfDay } from './values/dates.ts';
