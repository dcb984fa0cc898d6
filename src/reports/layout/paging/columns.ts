import type { Scope } from '../data/scope.ts';
import type { BandFill } from '../elements/band.ts';
import { moveMarks } from '../marks.ts';
import type { GroupBands } from './bands.ts';
import {
  printColumnFooters,
  printColumnHeaders,
  printHeaders,
  printPageFooter,
} from './page-bands.ts';
import type { Pager } from './pager.ts';
import { type Course, makeRoom, neverFits, printBand } from './printing.ts';

/** A place in the column. All that was printed after it can still be moved. */
export interface Anchor {
  /** The list of marks tells the page. */
  readonly marks: Pager['marks'];
  readonly index: number;
  readonly x: number;
  readonly y: number;
}

export interface GroupState extends GroupBands {
  /** Whether its header is printed, and its footer is not. */
  isOpen: boolean;
  details: number;
  /** Where it starts, while it may yet have to move to the next column. */
  start: Anchor | undefined;
}

/** Breaks columns and pages among the groups and details, and moves along what must stay together. */
export class Columns {
  readonly groups: readonly GroupState[];
  /** Whether no detail and no group footer is on the page, or in the column. */
  isNewPage = true;
  isNewColumn = true;
  /** The last detail, while the footers that must not stand alone are printed. */
  orphanDetail: Anchor | undefined;
  /** Group footers that are to go to the bottom of the column. */
  stack: { readonly start: Anchor; position: 'stack' | 'force' | 'collate' } | undefined;
  /** The latest line of details, if rows go across the page. */
  line: { readonly marks: Pager['marks']; readonly top: number; bottom: number } | undefined;
  private isBreaking = false;

  constructor(private readonly pager: Pager) {
    const { groups } = pager.paging.bands;
    this.groups = groups.map((group) => ({
      isOpen: false,
      details: 0,
      start: undefined,
      ...group,
    }));
  }

  here(): Anchor {
    const { marks, x, y } = this.pager;
    return { marks, index: marks.length, x, y };
  }

  /** The course of a band of a group, or of a detail. */
  course(band: BandFill, scope: Scope, onRestart?: () => void): Course {
    return {
      bottom: () => this.pager.bottom,
      next: () => {
        if (this.isBreaking) throw neverFits(band, scope);
        return this.break('column', scope);
      },
      isTied: () => this.tie() !== undefined,
      onRestart,
    };
  }

  async print(band: BandFill, scope: Scope): Promise<void> {
    const course = this.course(band, scope);
    await makeRoom(this.pager, band, scope, course);
    await printBand(this.pager, band, scope, course);
  }

  /** Goes back to the first column, below the line of details that went across the page. */
  endLine(): void {
    const { pager, line } = this;
    if (!line) return;
    if (line.marks === pager.marks) pager.y = Math.max(pager.y, line.bottom);
    this.line = undefined;
    pager.moveToColumn(0);
  }

  /** Moves the stacked footers down to the column footer. */
  settleStack(): void {
    const { pager, stack } = this;
    this.stack = undefined;
    if (!stack || pager.paging.ignoresPagination || !pager.paging.runsToBottom) return;
    moveMarks(pager.marks.slice(stack.start.index), 0, pager.bottom - pager.y);
    pager.y = pager.bottom;
  }

  /** `scope` is that of the band which needs the break. */
  async break(kind: 'column' | 'page' | 'first-page', scope: Scope): Promise<void> {
    const { pager } = this;
    const { run, design, bands } = pager.paging;
    const before = pager.showsCurrentRow ? scope : run.old;
    this.endLine();
    const tie = this.tie();
    const moved = pager.marks.splice(tie?.start.index ?? Infinity);
    const movedHeight = pager.y - (tie?.start.y ?? pager.y);
    const stacked = tie ? undefined : this.stack?.position;
    pager.y -= movedHeight;
    if (tie) this.stack = undefined;
    this.settleStack();

    this.isBreaking = true;
    const { across, count } = design.columns;
    const turnsPage =
      kind !== 'column' || across || pager.column >= count - 1 || pager.skipsColumns;
    await printColumnFooters(pager, before, turnsPage ? 0 : movedHeight);
    if (turnsPage) {
      await printPageFooter(pager, before);
      await pager.turn(before, kind === 'first-page');
      await printHeaders(pager, scope);
      this.isNewPage = true;
    } else {
      pager.turnColumn(before);
      const fits = await printColumnHeaders(pager, scope);
      if (!fits && bands.columnHeader) throw neverFits(bands.columnHeader, scope);
    }
    this.isNewColumn = true;
    const starts = this.groups.map(({ start }) => start);
    for (const group of this.groups) group.start = undefined;
    this.orphanDetail = undefined;
    await this.reprintHeaders(this.groups.slice(0, tie?.level), turnsPage, scope);
    this.isBreaking = false;

    pager.resumedAt = pager.y + movedHeight;
    if (stacked) this.stack = { start: this.here(), position: stacked };
    if (!tie) return;
    const to = this.here();
    moveMarks(moved, to.x - tie.start.x, to.y - tie.start.y);
    for (const mark of moved) pager.marks.push(mark);
    pager.y += movedHeight;
    pager.isColumnEmpty = this.isNewPage = this.isNewColumn = false;
    for (const [level, group] of this.groups.entries())
      group.start = movedAnchor(starts[level], tie.start, to);
  }

  private async reprintHeaders(groups: readonly GroupState[], isNewPage: boolean, scope: Scope) {
    for (const { layout, isOpen, headers } of groups) {
      if (!isOpen || !(layout.reprintsOnColumn || (layout.reprintsOnPage && isNewPage))) continue;
      for (const band of headers) if (band.prints(scope)) await this.print(band, scope);
    }
  }

  /** What must move to the next column with whatever comes next, and the first group that is in it. */
  private tie(): { start: Anchor; level: number } | undefined {
    const { orphanDetail, groups, pager } = this;
    if (pager.paging.ignoresPagination) return undefined;
    const leaving = orphanDetail ? 1 : 0;
    const level = groups.findIndex(
      ({ start, layout, details }) =>
        start && (layout.keepsTogether || details - leaving < layout.minimumDetails),
    );
    const start = groups[level]?.start ?? orphanDetail;
    const outer = level < 0 ? groups : groups.slice(0, level);
    const isWorthIt = start?.marks === pager.marks && this.gainsRoom(start, outer);
    return isWorthIt ? { start, level: outer.length } : undefined;
  }

  /** Whether what starts at `start` would have more room in the next column, below its headers. */
  private gainsRoom(start: Anchor, outer: readonly GroupState[]): boolean {
    const { pager } = this;
    const { bands, design } = pager.paging;
    if (!pager.isRoomAtTop && (design.columns.count === 1 || design.columns.across)) return true;
    const headers = outer
      .filter(({ layout }) => layout.reprintsOnPage || layout.reprintsOnColumn)
      .flatMap((group) => group.headers);
    const top = pager.columnTop + (bands.columnHeader?.band.height ?? 0);
    return start.y > headers.reduce((y, { band }) => y + band.height, top);
  }
}

/** An inner group that has moved with an outer one may have to move again, unless it is now at the top. */
function movedAnchor(anchor: Anchor | undefined, from: Anchor, to: Anchor): Anchor | undefined {
  if (!anchor || anchor.y <= from.y) return undefined;
  return { ...to, index: anchor.index - from.index + to.index, y: anchor.y - from.y + to.y };
}
