/** Prints the headers and footers of pages and columns. */
import type { Scope } from '../data/scope.ts';
import type { BandFill } from '../elements/band.ts';
import type { Pager } from './pager.ts';
import { attemptLimit, neverFits } from './printing.ts';

/** A header may grow but not split. One that does not fit, as in a subreport, tries the next page. */
export async function printHeaders(pager: Pager, scope: Scope, withColumns = true): Promise<void> {
  const { pageHeader, columnHeader } = pager.paging.bands;
  for (let attempt = 0; ; attempt++) {
    const fits = await printHeader(pager, pageHeader, scope);
    pager.columnTop = pager.y;
    if (fits && (!withColumns || (await printColumnHeaders(pager, scope)))) return;
    const culprit = fits ? columnHeader : pageHeader;
    if (culprit && attempt === attemptLimit) throw neverFits(culprit, scope);
    await pager.turn(scope);
  }
}

/** Gives whether they fit. */
export async function printColumnHeaders(pager: Pager, scope: Scope): Promise<boolean> {
  const { columnHeader } = pager.paging.bands;
  let fits = true;
  if (columnHeader)
    await inEachColumn(
      pager,
      async () => void (fits &&= await printHeader(pager, columnHeader, scope)),
    );
  return fits;
}

/**
 * In a subreport, all columns end where the first one does. That includes the `vacated` height of
 * what is moving from it to the second.
 */
export async function printColumnFooters(pager: Pager, scope: Scope, vacated = 0): Promise<void> {
  const { design, bands, runsToBottom, ignoresPagination } = pager.paging;
  if ((!runsToBottom && pager.column === 0) || ignoresPagination) pager.bottom = pager.y + vacated;
  const spare = pager.bottom - pager.y;
  if (!design.columnFooterFloats) pager.y += spare;
  if (bands.columnFooter)
    await inEachColumn(pager, () => pager.printFixed(bands.columnFooter, scope));
  if (design.columnFooterFloats) pager.y += spare;
}

export async function printPageFooter(pager: Pager, scope: Scope): Promise<void> {
  const { runsToBottom, ignoresPagination } = pager.paging;
  const { pageFooter } = pager;
  if (runsToBottom && !ignoresPagination)
    pager.y = pager.pageBottom - (pageFooter?.band.height ?? 0);
  await pager.printFixed(pageFooter, scope);
}

async function printHeader(pager: Pager, band: BandFill | undefined, scope: Scope) {
  if (!band?.prints(scope)) return true;
  if (band.band.height > pager.bottom - pager.y) return false;
  await band.start(scope, pager.roomAbove(pager.bottom));
  if (band.container.overflows) {
    await band.rewind();
    return false;
  }
  pager.place(band, scope);
  band.end(scope);
  return true;
}

/** Where rows go across the page, all its columns are open at once. */
async function inEachColumn(pager: Pager, print: () => Promise<void>): Promise<void> {
  const { across, count } = pager.paging.design.columns;
  if (!across) return print();
  const top = pager.y;
  let bottom = top;
  for (let column = 0; column < count; column++) {
    pager.moveToColumn(column);
    pager.y = top;
    await print();
    bottom = Math.max(bottom, pager.y);
  }
  pager.moveToColumn(0);
  pager.y = bottom;
}
