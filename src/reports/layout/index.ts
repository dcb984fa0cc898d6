/** Fills a report's design with rows, and lays it out as pages, by the rules of JasperReports 6.21. */
import { Failure } from '../../model/index.ts';
import type { Design } from '../design/design.ts';
import { fromPlain } from '../query/conversion.ts';
import { ReadOnlySession } from '../query/session.ts';
import type { FillRequest, Warn } from '../request.ts';
import { Budget, defaultLimits } from './budget.ts';
import type { Given } from './data/parameters.ts';
import { dataSections } from './data-sections.ts';
import { ReportFiles } from './files.ts';
import { finishMark } from './finish.ts';
import { HeldSheets } from './held-sheets.ts';
import type { PagePosition, Sheet } from './marks.ts';
import type { Page, PageElement } from './page.ts';
import { startFill } from './paging/fill.ts';

/** A report without pagination is cut at this height, the greatest that a page of a PDF may have. */
const tallestPage = 14_400;

export async function* fillReport(request: FillRequest): AsyncGenerator<Page, void> {
  const { file, objects, timeZone, locale, signal } = request;
  const limits = {
    pages: request.limits?.pages ?? defaultLimits.pages,
    seconds: request.limits?.seconds ?? defaultLimits.seconds,
  };
  const budget = new Budget(file, limits, signal);
  const files = new ReportFiles(request.readFile);
  const design = await files.design(file);
  if (!design) throw new Failure('There is no such report.', { place: { file } });
  const given = new Map<string, Given>();
  for (const [name, { value, trusted }] of request.parameters)
    given.set(name, { value: fromPlain(value), trusted });
  const ignoresPagination =
    design.ignoresPagination || given.get('IS_IGNORE_PAGINATION')?.value === true;
  const room = {
    height: ignoresPagination ? tallestPage : design.height,
    isAtTop: true,
    isFixed: false,
  };

  const warn = onceEach(request.warn);
  const session = new ReadOnlySession(request.connection, budget.deadline);
  const held = new HeldSheets();
  try {
    const surroundings = { timeZone, locale, now: Date.now() };
    const shared = { session, budget, files, surroundings, objects, warn, ignoresPagination };
    const fill = await startFill(shared, {
      file,
      design,
      given,
      emptyRows: undefined,
      runsToBottom: true,
    });
    let [total, number, length] = [0, 0, 0];
    for (let hasEnded = false; !hasEnded;) {
      await budget.check();
      const { sheet, isLast } = await fill.next(room);
      hasEnded = isLast;
      if (hasEnded) await session.close();
      if (sheet) {
        length += ignoresPagination ? Math.ceil(sheet.height / Math.max(1, design.height)) : 1;
        budget.checkPages(length);
        total++;
        await held.add(sheet);
      }
      for (let ready; (ready = await held.take(hasEnded));) {
        const position = { number: ++number, total };
        yield await finishPage(ready, position, design, ignoresPagination, {
          budget,
          warn: (message) => warn(`${file}: ${message}`),
        });
      }
    }
  } catch (error) {
    // The connection may be lost, and then the first error says more than a second one would.
    await session.close().catch(() => undefined);
    throw error instanceof Failure && Date.now() >= budget.deadline ? budget.tooSlow() : error;
  } finally {
    await held.close();
    await session.close();
  }
}

async function finishPage(
  sheet: Sheet,
  position: PagePosition,
  design: Design,
  ignoresPagination: boolean,
  { budget, warn }: { budget: Budget; warn: Warn },
): Promise<Page> {
  const { width, margins } = design;
  const elements: PageElement[] = [];
  let lowest = Math.max(1, sheet.height);
  for (const [index, mark] of sheet.marks.entries()) {
    if (index % 100 === 0) await budget.check();
    const content =
      mark.content.kind === 'late' ? await mark.content.content?.(position) : mark.content;
    const onMisfit = () =>
      warn(
        `A number or a date at x=${mark.x} does not fit its field of width ${mark.width}, so it is set smaller, or shown as ###. Widen the field.`,
      );
    const element = content && finishMark(mark, content, onMisfit);
    if (element) elements.push(element);
    lowest = Math.max(lowest, mark.y + mark.height);
  }
  const height = ignoresPagination ? lowest : design.height;
  return { width, height, margins, elements, dataSections: dataSections(design) };
}

function onceEach(warn: Warn | undefined): Warn {
  const given = new Set<string>();
  return (message) => {
    if (!given.has(message)) warn?.(message);
    given.add(message);
  };
}
