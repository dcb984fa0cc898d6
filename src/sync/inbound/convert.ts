/** Puts oplog entries in the form of the app's tables. */
import { isObject, type OplogEntry } from '../journey/index.ts';
import {
  asUuid,
  digestOf,
  keyOf,
  toHelium,
  ConversionError,
  type FileField,
  type SyncedTable,
  type Value,
} from '../mapping/index.ts';
import type { Report } from '../working-directory.ts';

export interface IncomingChange {
  readonly table: SyncedTable;
  /** Absent when Journey's id is not a UUID, so that Helium cannot have the record. */
  readonly id: string | undefined;
  readonly entry: OplogEntry;
  readonly deleted: boolean;
  readonly values: Readonly<Record<string, Value>>;
  /** Of the fields that go both ways. A deletion has none. */
  readonly digest: string | null;
  /** Why Helium cannot hold it, if it cannot. */
  readonly conversionError: string | undefined;
}

export type IdentifiedChange = IncomingChange & { readonly id: string };

export interface Attachment {
  readonly id: string | null;
  /** Null until the device has uploaded the file. */
  readonly url: string | null;
}

export function incomingChangeOf(
  table: SyncedTable,
  entry: OplogEntry,
  implicit: boolean,
): IncomingChange {
  const { object } = entry;
  const deleted = entry.operation === 'delete';
  const values: Record<string, Value> = {};
  let conversionError: string | undefined;
  for (const field of deleted ? [] : table.pulledFields) {
    try {
      values[field.column] = toHelium(field, own(object, field.key), implicit);
    } catch (error) {
      if (!(error instanceof ConversionError)) throw error;
      conversionError ??= `${field.key} ${error.message}`;
      // SQL can store a value outside an enum in Helium, and its echo must still be recognised.
      values[field.column] = String(keyOf(object[field.key]));
    }
  }
  const digest = deleted ? null : digestOf(table.sharedFields, values);
  return { table, id: asUuid(object.id), entry, deleted, values, digest, conversionError };
}

export function isIdentified(incoming: IncomingChange): incoming is IdentifiedChange {
  return incoming.id !== undefined;
}

export function attachmentOf(
  object: Readonly<Record<string, unknown>>,
  { key }: FileField,
): Attachment {
  const [id, details] = [object[`${key}_id`], object[key]];
  const link = isObject(details) ? details.original : undefined;
  const url = typeof link === 'string' && /^https?:/.test(link) && URL.canParse(link) ? link : null;
  return { id: typeof id === 'string' ? id : null, url };
}

export function reportOn(
  { table, entry }: IncomingChange,
  kind: Report['kind'],
  message: string,
): Report {
  return { kind, object: table.object.name, id: entry.object.id, message, record: entry };
}

/** A field may well be called "constructor". */
function own(object: Readonly<Record<string, unknown>>, key: string): unknown {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}
