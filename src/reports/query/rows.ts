/** Streams the rows of a report's query, with each field in its declared class. */
import { closestName, Failure } from '../../model/index.ts';
import type { Field, Query } from '../design/dataset.ts';
import { JavaException, type JavaValue, type Region } from '../java/index.ts';
import type { FillRequest, QueryResult, Warn } from '../request.ts';
import { bindStatement } from './binding.ts';
import { columnReader, readsTime } from './conversion.ts';
import { type Cursor, ReadOnlySession, type Statement } from './session.ts';
import type { Draft } from './statement.ts';
import { type TimeColumn, timeColumn } from './times/index.ts';

/** The values of the fields, in the order of their declaration. */
export type Row = readonly JavaValue[];

export interface Rows {
  next(): Promise<Row | undefined>;
  /** For a reader that stops before the end. */
  close(): Promise<void>;
}

export interface RowSource {
  readonly file: string;
  readonly query: Query;
  readonly draft: Draft;
  readonly fields: readonly Field[];
  readonly region: Region;
  readonly objects: FillRequest['objects'];
  readonly warn: Warn;
}

/** A batch is sized to hold about this many characters, so that rows with images come few at a time. */
const batchCharacters = 1_000_000;
const [firstBatch, largestBatch] = [50, 1000];

export class QueryRows implements Rows {
  private readonly times: TimeColumn[] = [];
  private statement: Statement | undefined;
  private cursor: Cursor | undefined;
  private readers: ((row: QueryResult['rows'][number]) => JavaValue)[] | undefined;
  private batch: QueryResult['rows'] = [];
  private position = 0;
  private batchSize = firstBatch;
  private ended = false;

  constructor(
    private readonly session: ReadOnlySession,
    private readonly source: RowSource,
  ) {}

  async next(): Promise<Row | undefined> {
    if (this.position === this.batch.length && !this.ended) await this.fetch();
    const row = this.batch[this.position];
    if (!row) return undefined;
    this.position++;
    return this.readers?.map((read) => read(row));
  }

  async close(): Promise<void> {
    if (this.ended) return;
    this.ended = true;
    await this.cursor?.close();
  }

  private async fetch(): Promise<void> {
    const { fields, rows } = await this.send();
    if (!this.readers) {
      this.readers = [];
      for (const field of this.source.fields) this.readers.push(await this.readerOf(field, fields));
    }
    for (const column of this.times) column.examine(rows);
    [this.batch, this.position] = [rows, 0];
    if (rows.length < this.batchSize) return this.close();
    let characters = 1;
    for (const row of rows) for (const text of row) characters += text?.length ?? 0;
    this.batchSize = Math.min(
      Math.ceil((batchCharacters * rows.length) / characters),
      largestBatch,
    );
  }

  private async send(): Promise<QueryResult> {
    const { file, query, draft, objects, region, warn } = this.source;
    const inferredTypes = (text: string) => this.session.inferredTypes(text);
    const surroundings = { objects, timeZone: region.timeZone, inferredTypes };
    try {
      this.statement ??= await bindStatement(draft, surroundings, (message) =>
        warn(`${file}:${query.at.line}: ${message}`),
      );
      this.cursor ??= await this.session.declare(this.statement);
      return await this.cursor.fetch(this.batchSize);
    } catch (cause) {
      if (!isAboutTheQuery(cause)) throw cause;
      const offset = Number(cause.position ?? 0) - ReadOnlySession.prefixLength;
      const text = this.statement?.text ?? '';
      const before = text.slice(0, Math.max(offset, text.search(/\S/)));
      const line = query.at.line + before.split('\n').length - 1;
      const message = `The report's query failed: ${cause.message}`;
      throw new Failure(message, { place: { file, line }, remedy: cause.hint, cause });
    }
  }

  /** As in JDBC, a column's name is matched in any case, and the first of that name counts. */
  private async readerOf({ name, column, type, at }: Field, columns: QueryResult['fields']) {
    const { file, draft, region, warn } = this.source;
    const place = { file, line: at.line, column: at.column };
    const names = columns.map((each) => each.name.toLowerCase());
    const found = typeof column === 'number' ? column - 1 : names.indexOf(column.toLowerCase());
    const index = found < 0 ? Number(/^COLUMN_(\d+)$/.exec(name)?.[1]) - 1 : found;
    const oid = columns[index]?.dataTypeID;
    if (oid === undefined) {
      const meant = closestName(String(column), names);
      throw new Failure(`The query has no column for the field "${name}".`, {
        place,
        remedy: meant ? `Did you mean "${meant}"?` : `Its columns are ${names.join(', ')}.`,
      });
    }
    const read = columnReader(oid, type, region);
    const statement = { text: this.statement?.text ?? '', splicedMoments: draft.splicedMoments };
    const time = readsTime(oid, type)
      ? await timeColumn(this.session.catalogue, statement, columns, index)
      : undefined;
    if (time) this.times.push(time);
    const convert = (text: string) => {
      const doubt = time?.doubtAbout(text, region.timeZone);
      if (doubt) warn(`${file}:${at.line}: The field "${name}" ${doubt}`);
      return read(text, time?.isLocal(text));
    };
    return (row: QueryResult['rows'][number]) => {
      const text = row[index] ?? null;
      try {
        return text === null ? null : convert(text);
      } catch (cause) {
        if (!(cause instanceof JavaException)) throw cause;
        const remedy = 'Give the field another class, or cast the column in the query.';
        throw new Failure(`The field "${name}" failed: ${cause.message}`, { place, remedy });
      }
    };
  }
}

/** A lost connection or a conflict is the caller's to deal with, since it may try again. */
function isAboutTheQuery(error: unknown): error is Error & { position?: string; hint?: string } {
  if (!(error instanceof Error && 'severity' in error && 'code' in error)) return false;
  return !/^(08|40|57P)/.test(String(error.code));
}

export function listedRows(rows: Iterable<Row, undefined>): Rows {
  const iterator = rows[Symbol.iterator]();
  return { next: () => Promise.resolve(iterator.next().value), close: () => Promise.resolve() };
}
