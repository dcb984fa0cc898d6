/** Runs an app's functions, each call in one transaction. docs/architecture.md describes the layers. */
export type { MaybePromise } from './maybe-promise.ts';
export { limits } from './limits.ts';
export * from './profile.ts';
export * from './program-error.ts';

export { Blob, BlobContent, blobOf, type StoredBytes } from './values/blob.ts';
export { parseDate, parseDatetime } from './values/date-parsing.ts';
export { isInCalendar, startOfDay } from './values/dates.ts';
export {
  jsonEqual,
  JsonNumber,
  type JsonObject,
  type JsonValue,
  parseJson,
  writeJson,
} from './values/json.ts';
export { scalarFromJson } from './values/json-conversion.ts';
export { parseInt32, parseInt64 } from './values/numbers.ts';
export {
  decimalMarkOf,
  decimalWriter,
  namesCoordinate,
  readableDecimal,
} from './values/readable-decimals.ts';
export { compareValues } from './values/ordering.ts';
export { parseUuid, quoted, simpleLowerCase } from './values/text.ts';
export { instantAt, isTimeZone } from './values/time-zones.ts';

export { assertMayRead } from './entities/access.ts';
export { type Actor, apiCaller, scheduler } from './entities/actor.ts';
export { readAttribute, readField } from './entities/attributes.ts';
export * from './entities/collection.ts';
export { Entity } from './entities/entity.ts';
export type { End, Field, Shape } from './entities/shape.ts';
export { toText } from './entities/to-text.ts';
export type { Attachment, Phrase, Typed, Value } from './entities/value.ts';

export { encode } from './sql/encoding.ts';
export { reserveStamps } from './sql/stamps.ts';
export { forgetPreparedStatements } from './sql/statement.ts';
export { foreignKeyOf } from './sql/tables.ts';

export { bytesOf } from './unit-of-work/blob-loading.ts';
export { formFetchGroups } from './unit-of-work/hydration.ts';
export { Conflict } from './unit-of-work/optimistic-locking.ts';

export type { Alert } from './messages/alert.ts';
export { type LogEntry, runtimeErrorKey } from './messages/log.ts';
export {
  type Audience,
  translate,
  translateForScreen,
  translateMember,
} from './messages/translate.ts';

export { assign } from './lifecycle/assign.ts';
export { withSavepoint } from './lifecycle/savepoint.ts';
export { runAllDeferredWork } from './lifecycle/deferred-work.ts';
export { remove } from './lifecycle/delete.ts';
export { finalFlush, flush } from './lifecycle/flush.ts';
export { loadReferences, loadPartnerLists, readOne } from './lifecycle/lazy-loading.ts';
export { connect } from './lifecycle/links.ts';
export { findById, findByIds } from './lifecycle/load-by-id.ts';
export { loadPhrase } from './lifecycle/phrase-loading.ts';
export { assignOne, relateByBinding } from './lifecycle/relate.ts';
export { save } from './lifecycle/save.ts';
export { violation } from './lifecycle/validation.ts';

export { countMatching, findMatching, streamMatching } from './selectors/queries.ts';
export type { RowOrder } from './selectors/to-sql.ts';

export { assignMany } from './collections/modify.ts';
export { entitiesIn, lengthOf, narrow } from './collections/read.ts';
export { permitted, restrict, restrictionOf } from './collections/restrictions.ts';

export * from './serialization/index.ts';

export { conversion } from './built-ins/conversions.ts';

export type { Context, PortImplementations, Ports } from './execution/context.ts';
export { callableFunctions, type LoadedApp, type RuntimeSettings } from './execution/loaded-app.ts';
export { RunFailure } from './execution/run-failure.ts';
export { createRuntime, Runtime, type RuntimeOptions } from './execution/runtime.ts';
