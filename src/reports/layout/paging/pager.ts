import type { Design } from '../../design/design.ts';
import type { DatasetRun } from '../data/dataset-run.ts';
import { failureAt, type Scope } from '../data/scope.ts';
import type { BandFill } from '../elements/band.ts';
import type { Room } from '../elements/host.ts';
import type { Mark, Sheet } from '../marks.ts';
import type { Bands } from './bands.ts';
import type { Moments } from './moments.ts';

export interface Paging {
  readonly design: Design;
  readonly run: DatasetRun;
  readonly bands: Bands;
  readonly moments: Moments;
  readonly ignoresPagination: boolean;
  readonly runsToBottom: boolean;
  /** Hands over a page, and gives the room for the next. */
  readonly deliver: (sheet: Sheet) => Promise<Room>;
}

const markLimit = 200_000;

/** The page that is being filled: where its next band goes, and how it starts and ends. */
export class Pager {
  marks: Mark[] = [];
  y = 0;
  column = 0;
  /** Where the column footer starts. */
  bottom = 0;
  /** Where the column header starts. */
  columnTop = 0;
  /** Where the band that needed the latest break goes on. */
  resumedAt = 0;
  /** Whether the column holds nothing but headers. */
  isColumnEmpty = true;
  /** Whether the current row shows in this column. If not, its footers are about the row before. */
  showsCurrentRow = false;
  /** Whether a page break has given up the columns that are left. */
  skipsColumns = false;
  /** The band that ends this page. */
  pageFooter: BandFill | undefined;

  constructor(
    readonly paging: Paging,
    private room: Room,
  ) {
    this.pageFooter = paging.bands.pageFooter;
  }

  get x(): number {
    const { margins, columns, width } = this.paging.design;
    const offset = this.column * (columns.width + columns.spacing);
    return columns.rightToLeft
      ? width - margins.right - columns.width - offset
      : margins.left + offset;
  }

  /** Where the bottom margin starts. */
  get pageBottom(): number {
    return this.room.height - this.paging.design.margins.bottom;
  }

  /** Whether the column starts at the top of a page, which that of a subreport may not. */
  get isRoomAtTop(): boolean {
    return this.room.isAtTop || this.column > 0;
  }

  get isAtTop(): boolean {
    return this.isColumnEmpty && this.isRoomAtTop;
  }

  get sheet(): Sheet {
    return { marks: this.marks, height: this.y + this.paging.design.margins.bottom };
  }

  /** Where the column footer starts on a page that has this page footer. */
  bottomAbove(pageFooter: BandFill | undefined): number {
    const { columnFooter } = this.paging.bands;
    return this.pageBottom - (pageFooter?.band.height ?? 0) - (columnFooter?.band.height ?? 0);
  }

  async open(): Promise<void> {
    const { bands, run, moments } = this.paging;
    this.clear();
    this.moveToColumn(0);
    moments.start('column');
    this.showsCurrentRow = false;
    const { background } = bands;
    const top = this.y;
    if (background && top + background.band.height <= this.pageBottom)
      await this.printFixed(background, run.current, this.pageBottom - top);
    this.y = top;
  }

  /** Ends the page, whose footers are printed, and opens the next. */
  async turn(scope: Scope, restartsNumbers = false): Promise<void> {
    const { run, moments, deliver } = this.paging;
    moments.end(scope, 'column', 'page');
    run.begin('page');
    this.room = await deliver(this.sheet);
    const number = run.variables.get('PAGE_NUMBER');
    number?.set(restartsNumbers ? 1 : Number(number.value) + 1);
    await this.open();
  }

  /** A report without pagination is one long page. It is handed over in pieces, to bound memory. */
  async cut(): Promise<void> {
    this.room = await this.paging.deliver(this.sheet);
    this.clear();
  }

  /** Ends the column, whose footer is printed, and opens the next. */
  turnColumn(scope: Scope): void {
    const { run, moments } = this.paging;
    moments.end(scope, 'column');
    run.begin('column');
    this.moveToColumn(this.column + 1);
    moments.start('column');
    this.y = this.columnTop;
    this.isColumnEmpty = true;
    this.showsCurrentRow = false;
  }

  moveToColumn(column: number): void {
    this.column = column;
    this.paging.run.variables.get('COLUMN_NUMBER')?.set(column + 1);
  }

  roomAbove(bottom: number, isFixed = false): Room {
    return { height: bottom - this.y, isAtTop: this.isAtTop, isFixed };
  }

  /** Puts the part of a band that is laid out on the page. */
  place(band: BandFill, scope: Scope): void {
    const { design, run } = this.paging;
    const isInColumn = /^(column|group|detail)/.test(band.section);
    this.y += band.emit(this.marks, isInColumn ? this.x : design.margins.left, this.y);
    this.showsCurrentRow = scope === run.current;
    if (this.marks.length > markLimit) {
      const message = `A page may hold at most ${markLimit.toLocaleString('en')} elements.`;
      throw failureAt(scope.file, band.band.at, message, 'Give the band a height.');
    }
  }

  /** Prints a band that can neither split nor grow beyond `height`. */
  async printFixed(band: BandFill | undefined, scope: Scope, height = band?.band.height ?? 0) {
    if (!band?.prints(scope)) return;
    await band.start(scope, this.roomAbove(this.y + height, true));
    this.place(band, scope);
    band.end(scope);
  }

  private clear(): void {
    this.marks = [];
    this.y = this.columnTop = this.resumedAt = this.paging.design.margins.top;
    this.bottom = this.bottomAbove(this.pageFooter);
    this.isColumnEmpty = true;
    this.skipsColumns = false;
  }
}
