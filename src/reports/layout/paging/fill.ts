import { type DataAccess, openDataset } from '../data/open-dataset.ts';
import type { Fill, FillOrder, ReportHost, Room } from '../elements/host.ts';
import type { ReportFiles } from '../files.ts';
import { createBands } from './bands.ts';
import { Body } from './body.ts';
import { Columns } from './columns.ts';
import { Coroutine } from './coroutine.ts';
import { Moments } from './moments.ts';
import { printHeaders } from './page-bands.ts';
import { Pager } from './pager.ts';
import { printAlone } from './printing.ts';
import { printEnding } from './summary.ts';

/** What a report shares with all its subreports. */
export interface Shared extends DataAccess {
  readonly files: ReportFiles;
  readonly ignoresPagination: boolean;
}

/** Starts the fill of a report or a subreport. Its query runs when its first page is asked for. */
export async function startFill(shared: Shared, order: FillOrder, depth = 0): Promise<Fill> {
  const { files, ignoresPagination } = shared;
  const { design, runsToBottom } = order;
  const run = await openDataset(shared, { at: design.at, dataset: design.dataset, ...order });
  const moments = new Moments();
  let pager: Pager | undefined;
  const host: ReportHost = {
    run,
    files,
    ignoresPagination,
    depth,
    startFill: (inner) => startFill(shared, inner, depth + 1),
    defer: (moment, action) => moments.defer(moment, action),
    startCount: (moment) => moments.startCount(moment),
    isInFirstColumn: () => pager?.column === 0,
    skipColumns() {
      if (pager) pager.skipsColumns = true;
    },
  };
  const bands = createBands(design, host);
  const pages = new Coroutine<Room, Awaited<ReturnType<Fill['next']>>>(async (room, suspend) => {
    const paging = { design, run, bands, moments, ignoresPagination, runsToBottom };
    pager = new Pager({ deliver: (sheet) => suspend({ sheet, isLast: false }), ...paging }, room);
    const hasPages = await printReport(pager);
    moments.endAll(run.current);
    return { sheet: hasPages ? pager.sheet : undefined, isLast: true };
  });
  return {
    run,
    next: (room) => pages.resume(room),
    async abandon() {
      moments.endAll(run.current);
      for (const band of bands.all) {
        band.end(run.current);
        await band.container.rewind();
      }
      await run.rows.close();
    },
  };
}

/** Gives whether the report has any page. */
async function printReport(pager: Pager): Promise<boolean> {
  const { design, run, bands } = pager.paging;
  const hasRows = await run.next();
  if (!hasRows && design.whenNoData === 'no-pages') return false;
  if (!hasRows && design.whenNoData === 'blank-page') return true;
  run.begin('report');
  await pager.open();
  if (!hasRows && design.whenNoData === 'no-data-band') {
    await printAlone(pager, bands.noData);
    return true;
  }
  if ((await printAlone(pager, bands.title)) && design.titleOnOwnPage)
    await pager.turn(run.current);
  await printHeaders(pager, run.current);
  const columns = new Columns(pager);
  await new Body(pager, columns).print(hasRows);
  await printEnding(pager, columns);
  return true;
}
