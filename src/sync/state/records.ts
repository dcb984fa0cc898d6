/** The state of a record in Helium, compared with the version that was last synced. */
import { tracking } from '../../database/index.ts';
import { idColumn, qualifiedName, quoteName } from '../../model/index.ts';
import { parseJson, toJson } from '../journey/index.ts';
import { digestOf, type Field, type SyncedTable, type Value } from '../mapping/index.ts';
import type { Transaction } from './connection.ts';

/** The SHA-256 of each blob, by column. */
export type FileHashes = Readonly<Record<string, string | null>>;

export interface SyncedVersion {
  readonly id: string;
  readonly version: bigint;
  /** Of the fields that are pushed. */
  readonly digest: string;
  readonly files: FileHashes;
}

export interface Row extends SyncedVersion {
  /** Of the fields that are pushed. A link that Helium cannot make yet reads as made. */
  readonly values: Readonly<Record<string, Value>>;
  /** How many bytes each blob has, by column. */
  readonly sizes: Readonly<Record<string, number>>;
}

interface Queued {
  readonly id: string;
  readonly attempted: readonly string[] | null;
  readonly resting: boolean;
  readonly refusedVersion: bigint | null;
}

export interface RecordState {
  readonly row: Row | undefined;
  readonly agreed: SyncedVersion | undefined;
  readonly queued: Queued | undefined;
  /** Whether Helium has a change that Journey is not known to have, and has not refused. */
  readonly changed: boolean;
}

/** A table without change tracking still has PostgreSQL's own mark of the last write to a row. */
export function versionOf({ object }: SyncedTable): string {
  return object.tracked ? `t.${tracking.sequenceColumn}` : 't.xmin::text::bigint';
}

export async function readRows(
  transaction: Transaction,
  table: SyncedTable,
  ids: readonly string[],
  lock = false,
): Promise<Row[]> {
  if (ids.length === 0) return [];
  const { pushedFields, files } = table;
  const texts = [
    ...pushedFields.map((field) => asText(transaction, field)),
    ...files.flatMap(({ column }) => [
      `encode(sha256(t.${quoteName(column)}), 'hex')`,
      `octet_length(t.${quoteName(column)})::text`,
    ]),
  ];
  const rows = await transaction.query<{ id: string; version: bigint; texts: Value[] }>(
    `SELECT t.${idColumn} AS id, ${versionOf(table)} AS version,
       to_json(ARRAY[${texts.join(', ')}]::text[]) AS texts
     FROM ${table.sql} t, (SELECT $2::text AS table_name) this
     WHERE t.${idColumn} = ANY ($1) ${lock ? 'FOR NO KEY UPDATE OF t' : ''}`,
    [ids, table.name],
  );
  return rows.map(({ id, version, texts }) => {
    const values: Record<string, Value> = {};
    const hashes: Record<string, Value> = {};
    const sizes: Record<string, number> = {};
    let at = 0;
    for (const field of pushedFields) values[field.column] = respell(field, texts[at++] ?? null);
    for (const { column } of files) {
      hashes[column] = texts[at++] ?? null;
      sizes[column] = Number(texts[at++]);
    }
    return { id, version, values, sizes, files: hashes, digest: digestOf(pushedFields, values) };
  });
}

/** With `lock`, the rows that exist stay as they are until the transaction ends. */
export async function readRecordStates(
  transaction: Transaction,
  table: SyncedTable,
  ids: readonly string[],
  { firstVersion, lock }: { readonly firstVersion: bigint; readonly lock: boolean },
): Promise<(id: string) => RecordState> {
  const { own, schema } = transaction;
  const { deletions } = tracking;
  const byId = <T extends { readonly id: string }>(items: T[]) =>
    new Map(items.map((item) => [item.id, item]));
  const about = async <T extends { readonly id: string }>(query: string, some = ids) =>
    byId(
      some.length === 0
        ? []
        : await transaction.query<T>(`${query} WHERE id = ANY ($1) AND table_name = $2`, [
            some,
            table.name,
          ]),
    );

  const rows = byId(await readRows(transaction, table, ids, lock));
  const syncedVersions = await about<SyncedVersion>(
    `SELECT id, version, digest, files FROM ${own.agreed}`,
  );
  const deleted = await about(
    `SELECT id FROM ${qualifiedName(schema, deletions.table)}`,
    table.pushed ? ids.filter((id) => !rows.has(id) && !syncedVersions.has(id)) : [],
  );
  const queue = await about<Queued>(
    `SELECT id, attempted, resting, refused_version AS "refusedVersion" FROM ${own.outbox}`,
  );

  return (id) => {
    const [row, agreed, queued] = [rows.get(id), syncedVersions.get(id), queue.get(id)];
    const isChanged = () => {
      if (queued?.resting && queued.refusedVersion === (row?.version ?? null)) return false;
      if (queued?.attempted) return true;
      if (!row) return agreed !== undefined || queued !== undefined || deleted.has(id);
      if (!agreed) return !table.object.tracked || row.version >= firstVersion;
      if (row.version === agreed.version) return false;
      return (
        row.digest !== agreed.digest || changedFiles(table, { row, agreed, queued }).length > 0
      );
    };
    return { row, agreed, queued, changed: table.pushed && isChanged() };
  };
}

/** The blobs that must go to Journey with the record, if it goes. */
export function changedFiles(
  { files }: SyncedTable,
  { row, agreed, queued }: Omit<RecordState, 'changed'>,
): string[] {
  return files
    .filter(({ pushed, column }) => {
      const same = agreed && (row?.files[column] ?? null) === (agreed.files[column] ?? null);
      return pushed && row && (!same || queued?.attempted?.includes(column));
    })
    .map(({ column }) => column);
}

/** A blob that a synced version does not mention keeps the hash that it had. */
export async function recordSyncedVersions(
  transaction: Transaction,
  table: SyncedTable,
  syncedVersions: readonly SyncedVersion[],
): Promise<void> {
  if (syncedVersions.length === 0) return;
  await transaction.query(
    `INSERT INTO ${transaction.own.agreed} AS agreed
     SELECT id, $1, version, digest, files
     FROM json_to_recordset($2) AS given (id uuid, version bigint, digest text, files jsonb)
     ON CONFLICT (id, table_name) DO UPDATE
     SET version = excluded.version, digest = excluded.digest, files = agreed.files || excluded.files`,
    [
      table.name,
      JSON.stringify(
        syncedVersions.map(({ id, version, digest, files }) => ({
          id,
          version: String(version),
          digest,
          files,
        })),
      ),
    ],
  );
}

/** Removes all that the given tables of ours hold about the records. */
export async function forget(
  transaction: Transaction,
  table: SyncedTable,
  ids: readonly string[],
  from: readonly ('agreed' | 'outbox' | 'held' | 'references' | 'files')[],
): Promise<void> {
  for (const name of ids.length > 0 ? from : []) {
    await transaction.query(
      `DELETE FROM ${transaction.own[name]} WHERE id = ANY ($1) AND table_name = $2`,
      [ids, table.name],
    );
  }
}

function asText({ own }: Transaction, { column, kind, target }: Field): string {
  const value = `t.${quoteName(column)}`;
  if (kind === 'datetime') return `to_char(${value}, 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;
  if (target === undefined) return `${value}::text`;
  return `coalesce(${value}, (
    SELECT target FROM ${own.references} r
    WHERE r.id = t.${idColumn} AND r.table_name = this.table_name AND r.column_name = '${column}'
  ))::text`;
}

/** As a value from Journey would be spelt. */
function respell({ kind }: Field, text: Value): Value {
  if (text === null) return null;
  if (kind === 'decimal') return String(Number(text));
  return kind === 'json' || kind === 'jsonarray' ? toJson(parseJson(text)) : text;
}
