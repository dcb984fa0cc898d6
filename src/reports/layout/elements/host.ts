/** What an element needs of the report and the band that it is in. */
import type { Moment } from '../../design/dataset.ts';
import type { Design } from '../../design/design.ts';
import type { DatasetRun } from '../data/dataset-run.ts';
import type { Arguments } from '../data/parameters.ts';
import type { Scope } from '../data/scope.ts';
import type { ReportFiles } from '../files.ts';
import type { Sheet } from '../marks.ts';

/** The space that something may fill. */
export interface Room {
  readonly height: number;
  /** Whether nothing but headers lies above it in its column, so that moving on would gain nothing. */
  readonly isAtTop: boolean;
  /** Whether there is no further page, as in a footer, so that what does not fit is cut off. */
  readonly isFixed: boolean;
}

export interface FillOrder {
  readonly file: string;
  readonly design: Design;
  readonly given: Arguments;
  readonly emptyRows: number | undefined;
  /** Whether its footers go to the bottom of the room, or follow its last band. */
  readonly runsToBottom: boolean;
}

/** A report that is being filled, one page at a time. */
export interface Fill {
  readonly run: DatasetRun;
  /** A report without rows may end with no sheet at all. */
  next(room: Room): Promise<{ readonly sheet: Sheet | undefined; readonly isLast: boolean }>;
  /** For a fill whose further pages are not wanted. */
  abandon(): Promise<void>;
}

export type Deferred = (scope: Scope) => void;

export interface ReportHost {
  readonly run: DatasetRun;
  readonly files: ReportFiles;
  readonly ignoresPagination: boolean;
  /** How many reports lie around this one. */
  readonly depth: number;
  startFill(order: FillOrder): Promise<Fill>;
  /** Runs `action` when the report, page, column or group ends. */
  defer(moment: Moment, action: Deferred): void;
  /** How many columns, or groups of one name, have started so far. */
  startCount(moment: Moment): number;
  isInFirstColumn(): boolean;
  /** Makes the next break go to a new page, whatever columns are left. */
  skipColumns(): void;
}

export interface Host {
  readonly report: ReportHost;
  /** The variables to which the band's subreports return values. */
  readonly returnedTo: Set<string>;
  /** What is to run when the band is complete. */
  readonly atBandEnd: Deferred[];
  /** What takes back the returned values, should the band start again on another page. */
  readonly undo: (() => void)[];
}
