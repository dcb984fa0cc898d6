import type { Scope } from '../data/scope.ts';
import type { Anchor, Columns, GroupState } from './columns.ts';
import type { Pager } from './pager.ts';
import { makeRoom, printBand } from './printing.ts';

/** Prints the group headers, details and group footers of each row. */
export class Body {
  /** Where the last row starts, if it could be moved to the next column as a whole. */
  private lastDetail: Anchor | undefined;

  constructor(
    private readonly pager: Pager,
    private readonly columns: Columns,
  ) {}

  /** The first row, if there is one, is already read. */
  async print(hasRows: boolean): Promise<void> {
    const { run, moments } = this.pager.paging;
    await this.openGroups(0);
    if (hasRows) await this.printDetails();
    while (hasRows && (await run.next())) {
      this.pager.showsCurrentRow = false;
      const level = run.firstChangedGroup();
      await this.closeGroups(level, run.old);
      moments.end(run.old);
      run.begin(level);
      await this.openGroups(level);
      await this.printDetails();
    }
    await this.closeGroups(0, run.current);
    this.columns.endLine();
  }

  private async openGroups(level: number): Promise<void> {
    for (const group of this.columns.groups.slice(level)) await this.openGroup(group);
  }

  private async openGroup(group: GroupState): Promise<void> {
    const { pager, columns } = this;
    const { run, moments, ignoresPagination } = pager.paging;
    const { layout, headers } = group;
    const scope = run.current;
    if ((layout.startsPage || layout.resetsPageNumber) && !columns.isNewPage)
      await columns.break(layout.resetsPageNumber ? 'first-page' : 'page', scope);
    else if (layout.startsColumn && !columns.isNewColumn) await columns.break('column', scope);

    const first = headers.find((band) => band.prints(scope));
    if (first) {
      columns.endLine();
      const isTooLow = layout.minimumHeight > pager.bottom - pager.y;
      if (isTooLow && !pager.isAtTop && !ignoresPagination) await columns.break('column', scope);
      await makeRoom(pager, first, scope, columns.course(first, scope));
    }
    moments.start(`group ${layout.name}`);
    group.details = 0;
    const mayMove = layout.keepsTogether || layout.minimumDetails > 0;
    if (mayMove) columns.endLine();
    group.start =
      mayMove && !(columns.isNewColumn && pager.isRoomAtTop) ? columns.here() : undefined;
    for (const band of headers) {
      if (!band.prints(scope)) continue;
      await columns.print(band, scope);
      pager.isColumnEmpty = false;
    }
    group.isOpen = true;
  }

  private async printDetails(): Promise<void> {
    const { pager, columns } = this;
    const { run, bands, design } = pager.paging;
    const scope = run.current;
    // The break comes before the row is counted, so that the row counts for the page that it is on.
    const first = bands.details.find((band) => band.prints(run.estimated));
    if (first && design.columns.across) this.moveAcross();
    if (first) await makeRoom(pager, first, scope, columns.course(first, scope));
    run.calculate();

    let start: Anchor | undefined;
    const wasEmpty = pager.isColumnEmpty;
    for (const band of bands.details) {
      if (!band.prints(scope)) continue;
      const course = columns.course(band, scope, start ? undefined : () => run.recalculate());
      await makeRoom(pager, band, scope, course);
      start ??= columns.here();
      await printBand(pager, band, scope, course);
      pager.isColumnEmpty = false;
    }
    if (start && design.columns.across) this.extendLine();
    if (start) for (const group of columns.groups) group.details++;
    const isWhole = start?.marks === pager.marks && start.x === pager.x;
    this.lastDetail = isWhole && !wasEmpty && !design.columns.across ? start : undefined;
    columns.isNewPage = columns.isNewColumn = false;
  }

  private moveAcross(): void {
    const { pager, columns } = this;
    if (columns.line && pager.column < pager.paging.design.columns.count - 1) {
      pager.moveToColumn(pager.column + 1);
      pager.y = columns.line.top;
    } else {
      columns.endLine();
      columns.line = { marks: pager.marks, top: pager.y, bottom: pager.y };
    }
  }

  /** A detail that has gone to a new page starts a new line there. */
  private extendLine(): void {
    const { pager, columns } = this;
    const { marks, resumedAt, y } = pager;
    if (columns.line?.marks !== marks) columns.line = { marks, top: resumedAt, bottom: y };
    pager.y = columns.line.bottom = Math.max(y, columns.line.bottom);
  }

  private async closeGroups(level: number, scope: Scope): Promise<void> {
    const { columns } = this;
    const closing = columns.groups.slice(level).reverse();
    if (closing.some(({ layout }) => layout.preventsOrphanFooter))
      columns.orphanDetail = this.lastDetail;
    for (const group of closing) {
      await this.closeGroup(group, scope);
      if (group.layout.preventsOrphanFooter) columns.orphanDetail = undefined;
    }
    columns.settleStack();
  }

  private async closeGroup(group: GroupState, scope: Scope): Promise<void> {
    const { pager, columns } = this;
    const { name, footerPosition: position } = group.layout;
    for (const band of group.footers) {
      if (!band.prints(scope)) continue;
      columns.endLine();
      await makeRoom(pager, band, scope, columns.course(band, scope));
      if (position === 'normal') {
        // A collated footer goes to the bottom only together with an outer one that does.
        if (columns.stack?.position === 'collate') columns.stack = undefined;
      } else {
        columns.stack ??= { start: columns.here(), position };
        if (position !== 'collate') columns.stack.position = position;
      }
      await printBand(pager, band, scope, columns.course(band, scope));
      pager.isColumnEmpty = false;
    }
    if (columns.stack?.position === 'force') columns.settleStack();
    columns.isNewPage = columns.isNewColumn = group.isOpen = false;
    group.start = undefined;
    pager.paging.moments.closedGroups.add(`group ${name}`);
  }
}
