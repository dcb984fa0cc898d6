/** Opens a view from the menu, either from a page or at the start of a visit. */
import { randomUUID } from 'node:crypto';
import { type Context, quoted, RunFailure } from '../../../runtime/index.ts';
import { NotOffered } from '../state/offers.ts';
import { readPage } from '../state/page-table.ts';
import { uploadPrefix, Visit, type Visitor } from '../state/visit.ts';
import { pageTranslator } from '../display-text.ts';
import { errorReportOf, logRefusal } from './errors.ts';
import { menuOf, openMenuItem, buildMenu } from './menu.ts';

/** A page that is stored, and ready to be shown. */
export interface NextPage {
  readonly id: string;
  readonly view: string;
  readonly status?: 403 | 500;
}

export interface OpenViewOptions {
  /** Without one, the first item of the menu. */
  readonly view?: string;
  /** In place of that first item, if the menu has it. */
  readonly returnTo?: string | undefined;
  /** The page whose menu and unit variables it continues. */
  readonly from?: string;
}

/** Stores the visit as a new page, which has yet to make its offers. */
export async function saveAsNext(
  visit: Visit,
  { owner, sourceOf }: Visitor,
  succeeds?: string,
): Promise<NextPage> {
  const id = randomUUID();
  visit.withdraw();
  for (const text of sourceOf ? visit.hints : [])
    visit.context.alerts.push({ level: 'error', text });
  await visit.save({ id, owner }, succeeds);
  return { id, view: visit.page.view };
}

export async function openFromMenu(
  visitor: Visitor,
  { view, returnTo, from }: OpenViewOptions,
): Promise<NextPage> {
  const { runtime, actor, owner } = visitor;

  async function begin(context: Context) {
    const row = from === undefined ? undefined : await readPage(context, { id: from, owner });
    const visit = row ? await Visit.resume(context, row.page) : Visit.start(context);
    if (!row) visit.page.menu = await buildMenu(context);
    return { visit, expired: from !== undefined && !row };
  }

  try {
    return await runtime.transaction({ actor, isolation: 'serializable' }, async (context) => {
      const { visit, expired } = await begin(context);
      const menu = menuOf(visit);
      const asked = menu.find(
        ({ item, subItems }) => item.view === (view ?? returnTo) && subItems.length === 0,
      );
      const chosen = asked ?? (view === undefined || expired ? menu[0] : undefined);
      if (!chosen && view !== undefined && !expired)
        throw new NotOffered(`the view ${quoted(view)}`);
      if (expired)
        context.alerts.push({ level: 'info', text: pageTranslator(context)('view.expired') });
      visit.page.draft = undefined;
      visit.release(uploadPrefix);
      if (chosen) await openMenuItem(visit, chosen);
      return saveAsNext(visit, visitor);
    });
  } catch (error) {
    if (!(error instanceof RunFailure || error instanceof NotOffered)) throw error;
    // The user stays where they were or, at the start, at least has the menu.
    return runtime.transaction({ actor, isolation: 'snapshot' }, async (context) => {
      const { visit } = await begin(context);
      if (error instanceof RunFailure)
        visit.page.news.fault = { blocksMenu: true, ...errorReportOf(visitor, error) };
      else logRefusal(context, error);
      if (error instanceof NotOffered && visit.view)
        context.alerts.push({ level: 'warning', text: pageTranslator(context)('view.refused') });
      const status = error instanceof RunFailure ? 500 : 403;
      return { ...(await saveAsNext(visit, visitor)), status };
    });
  }
}
