/** What a caller gives to have a report filled. */
import type { TimeSurroundings } from '../runtime/raw-sql/time-arguments.ts';
import type { Page } from './layout/page.ts';

/**
 * It is converted to the class that the report declares. A `bigint` is a whole number, and a date
 * without a time is its text, such as `2024-02-29`.
 */
export type PlainValue =
  null | string | number | bigint | boolean | Date | Uint8Array | readonly PlainValue[];

export interface ParameterValue {
  readonly value: PlainValue;
  /** Whether its text may be spliced into SQL by `$P!{…}`. Text that a user could have typed is not. */
  readonly trusted: boolean;
}

export interface QueryConfig {
  readonly text: string;
  readonly values: (string | null)[];
  readonly rowMode: 'array';
  readonly queryMode: 'extended';
  /** It leaves every value as PostgreSQL's text. */
  readonly types: { getTypeParser(): (text: string) => string };
}

export interface QueryResult {
  readonly fields: readonly {
    readonly name: string;
    readonly dataTypeID: number;
    /** The table or view that the column comes straight from, or 0. */
    readonly tableID: number;
  }[];
  readonly rows: readonly (readonly (string | null)[])[];
}

/**
 * A connection inside an open transaction, which nothing else uses until the last page is taken. A
 * `pg` client is one. The fill works under a read-only savepoint, and rolls back to it at the end,
 * so the transaction is left as it was found, even when a query fails.
 */
export interface ReportConnection {
  query(config: QueryConfig): Promise<QueryResult>;
}

export interface ReportLimits {
  readonly pages: number;
  readonly seconds: number;
}

export type Warn = (message: string) => void;

export interface FillRequest {
  /** The report's `.jrxml`, relative to the project, with `/`. */
  readonly file: string;
  /** Those that the report does not declare are passed over. One left out gets its default. */
  readonly parameters: ReadonlyMap<string, ParameterValue>;
  readonly connection: ReportConnection;
  /** The app's model, which says which columns are dates and which are datetimes. */
  readonly objects: TimeSurroundings['objects'];
  /**
   * Gives a report, an image or a style template, or `undefined` if there is none. The path is
   * relative to the project, and has no `..`. The caller decides which folders reports may read.
   */
  readonly readFile: (path: string) => Promise<Uint8Array | undefined>;
  /** Such as `Africa/Johannesburg`. */
  readonly timeZone: string;
  /** Such as `en` or `pt-BR`. */
  readonly locale: string;
  /** Told once of each thing that may not be shown or selected as its author meant, with its file. */
  readonly warn?: Warn;
  readonly signal?: AbortSignal;
  /** Each has a default. */
  readonly limits?: Partial<ReportLimits>;
}

/**
 * `fillReport` of this folder's entry file. Nothing runs until the first page is asked for. It throws
 * a `Failure` that names the file and line. A report may have no pages, if its query gives no rows.
 */
export type FillReport = (request: FillRequest) => AsyncIterable<Page>;
