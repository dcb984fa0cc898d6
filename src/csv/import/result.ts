import type { Problem } from '../csv-error.ts';
import type { Warning } from '../warnings.ts';
import type { ColumnReport } from './column-report.ts';
import type { Entry } from './entry.ts';

export const maxProblems = 100;

export interface RowCounts {
  imported: number;
  updated: number;
  /** Rows that `--key` found to be stored as they are. */
  unchanged: number;
  rejected: number;
  /** How many objects `--create-missing` has made, by the name of their type. */
  readonly created?: Readonly<Record<string, number>>;
  /** The first ones, in the order of the file. */
  readonly problems: Problem[];
  /** Whether every row was looked at. If not, there may be more bad ones. */
  readonly complete: boolean;
}

/** How a file was read, where that was our choice. */
export interface FileReport {
  readonly encoding: string;
  readonly separator: string;
  readonly titleLines: readonly number[];
  /** Of a workbook: the one that was read, and the names of the others. */
  readonly sheet?: { readonly name: string; readonly others: readonly string[] } | undefined;
  /** The first lines below the header that are not data, and what each is. */
  readonly skippedLines: readonly { readonly line: number; readonly reason: string }[];
  readonly columns: readonly ColumnReport[];
  readonly ignoredColumns: readonly string[];
}

export interface ImportResult extends RowCounts {
  /** False if bad rows, or a fault of the whole file, kept everything out. */
  readonly accepted: boolean;
  /** Absent if not even the header could be read. */
  readonly file?: FileReport;
  readonly warnings: readonly Warning[];
}

export function emptyCounts(): RowCounts {
  return { imported: 0, updated: 0, unchanged: 0, rejected: 0, problems: [], complete: false };
}

export function count(counts: RowCounts, entries: readonly Entry[]): void {
  for (const { problems, existing, changed } of entries) {
    if (problems) {
      counts.rejected++;
      counts.problems.push(...problems.slice(0, maxProblems - counts.problems.length));
    } else if (existing === undefined) counts.imported++;
    else if (changed) counts.updated++;
    else counts.unchanged++;
  }
}
