import type { Columns } from './columns.ts';
import { printColumnFooters, printHeaders, printPageFooter } from './page-bands.ts';
import type { Pager } from './pager.ts';
import { printBand } from './printing.ts';

/**
 * Prints the summary and the last footers. Further pages of a summary have a page header and footer
 * only if the design asks for them. The last page footer ends the last page that has a footer.
 */
export async function printEnding(pager: Pager, columns: Columns): Promise<void> {
  const { design, bands, run, ignoresPagination } = pager.paging;
  const { afterDetails, lastPageFooter: last } = bands;
  const scope = run.current;
  if (afterDetails) await columns.print(afterDetails, scope);
  let summary = bands.summary?.prints(scope) ? bands.summary : undefined;
  const hasPageBands = summary !== undefined && design.summaryHasPageBands;
  const fitsAbove = (bottom: number) =>
    !design.summaryOnOwnPage &&
    (ignoresPagination || (pager.column === 0 && pager.y + (summary?.leastHeight ?? 0) <= bottom));
  const useLastFooter = () => {
    pager.pageFooter = last;
    pager.bottom = pager.bottomAbove(last);
  };

  if (last && !hasPageBands) {
    if (summary && fitsAbove(pager.bottom) && !fitsAbove(pager.bottomAbove(last))) {
      await columns.print(summary, scope);
      summary = undefined;
    }
    const isFull = pager.column > 0 || pager.y > pager.bottomAbove(last);
    if (isFull && !ignoresPagination) await columns.break('page', scope);
    useLastFooter();
  }

  const page = { hasColumns: true };
  const printFooters = async () => {
    if (page.hasColumns) await printColumnFooters(pager, scope);
    if (page.hasColumns || hasPageBands) await printPageFooter(pager, scope);
  };
  const next = async () => {
    await printFooters();
    page.hasColumns = false;
    await pager.turn(scope);
    if (hasPageBands) await printHeaders(pager, scope, false);
  };
  const bottomAbove = (footer: typeof last) =>
    page.hasColumns
      ? pager.bottomAbove(footer)
      : pager.pageBottom - (hasPageBands ? (footer?.band.height ?? 0) : 0);
  if (summary) {
    if (!fitsAbove(pager.bottom)) await next();
    await printBand(pager, summary, scope, { bottom: () => bottomAbove(pager.pageFooter), next });
  }
  if (last && hasPageBands) {
    if (pager.y > bottomAbove(last)) await next();
    useLastFooter();
  }
  await printFooters();
}
