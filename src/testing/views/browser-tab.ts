/** One user's way through the pages, by the same calls that the server's routes make. */
import { randomUUID } from 'node:crypto';
import { Fragment, h } from 'preact';
import { renderToString } from 'preact-render-to-string';
import { expected } from '../../model/index.ts';
import type { Settings } from '../../project/index.ts';
import type { Actor, Runtime } from '../../runtime/index.ts';
import { handlePost } from '../../server/pages/actions/handle-post.ts';
import { type NextPage, openFromMenu } from '../../server/pages/actions/open-view.ts';
import { findAction, findWidget } from '../../server/pages/element-lookup.ts';
import { type Display, showPage } from '../../server/pages/rendering/page.tsx';
import { frameId, type PressOffer } from '../../server/pages/state/offers.ts';
import { readPage } from '../../server/pages/state/page-table.ts';
import type { Page } from '../../server/pages/state/page.ts';
import type { Visitor } from '../../server/pages/state/visit.ts';
import { filledForm } from './form-filling.ts';

/** Something that can be pressed, named in a way that holds when the page is opened again. */
export interface Button {
  /** The same for one action on each of several rows. */
  readonly key: string;
  /** Which of those it is, from 0. */
  readonly row: number;
  /** Such as `edit (web-app/views/Patients.vxml:12)`. */
  readonly description: string;
  /** The view that declares it, which for an action of the menu need not be the one shown. */
  readonly view: string;
  /** Whether it is a `subMenuItem`. */
  readonly isInMenu: boolean;
  /** Whether the user enters something with it. */
  readonly takesInput: boolean;
  /** Whether a function chooses where it leads, and so may choose otherwise for another row. */
  readonly chooses: boolean;
}

interface OfferedButton extends Button {
  readonly token: string;
  readonly offer: PressOffer;
}

export class BrowserTab {
  private readonly visitor: Visitor;
  private readonly display: Display;
  private shown: { readonly id: string; readonly page: Page; readonly html: string } | undefined;

  constructor(runtime: Runtime, actor: Actor, { map }: Settings) {
    this.visitor = { runtime, actor, owner: randomUUID() };
    this.display = { hiddenFields: {}, map };
  }

  get page(): Page | undefined {
    return this.shown?.page;
  }

  /** Opens a view from the menu or, without one, signs in. It has yet to be shown. */
  open(view?: string): Promise<NextPage> {
    return openFromMenu(this.visitor, view === undefined ? {} : { view, from: this.shown?.id });
  }

  /** Undefined if the page does not offer that button. */
  async press({ key, row }: Button): Promise<NextPage | undefined> {
    const button = this.buttons().find((each) => each.key === key && each.row === row);
    if (!button) return undefined;
    const { id, page, html } = expected(this.shown, 'a page');
    const { app } = this.visitor.runtime;
    const view = app.views.get(page.view);
    const { token, offer } = button;
    // A widget's own fields are a wall's comment, or the coordinates of a place on a map.
    const own = { fields: new Map(offer.fields?.map((name) => [name, '1'])), files: new Map() };
    const posted = offer.binds && view ? filledForm(app.model, view, page, html) : own;
    const result = await handlePost(this.visitor, { ...posted, page: id, token, confirmed: true });
    return result.kind === 'page' ? result.next : undefined;
  }

  async show({ id }: NextPage): Promise<void> {
    const { runtime, actor, owner } = this.visitor;
    const rendered = expected(await showPage(this.visitor, id, this.display), 'the next page');
    const html = renderToString(h(Fragment, null, rendered.content));
    const row = await runtime.transaction({ actor }, (context) => readPage(context, { id, owner }));
    this.shown = { id, html, page: expected(row, 'the page that was shown').page };
  }

  buttons(): OfferedButton[] {
    const { page } = this;
    const { app } = this.visitor.runtime;
    const view = app.views.get(page?.view ?? '');
    const subItems = app.menu.flatMap((item) => item.subItems);
    const rows = new Map<string, number>();
    const hasInputs = Object.values(page?.offers ?? {}).some((offers) =>
      Object.values(offers).some(({ kind }) => kind === 'input'),
    );
    return Object.entries(page?.offers ?? {}).flatMap(([widgetId, offers]) =>
      Object.entries(offers).flatMap(([token, offer]) => {
        if (offer.kind !== 'press') return [];
        const id = offer.action;
        const action =
          id === undefined
            ? undefined
            : (findAction(app, view, id) ?? subItems.find((each) => each.id === id));
        const element = action ?? (widgetId === frameId ? undefined : findWidget(view, widgetId));
        if (!element) return [];
        const owner = [view, ...app.views.values()].find((each) => each?.file === element.file);
        const key = id ?? `${widgetId} ${offer.item ? '' : JSON.stringify(offer.data)}`;
        const row = rows.get(key) ?? 0;
        rows.set(key, row + 1);
        const name = action?.function?.name ?? action?.outcome ?? action?.label ?? 'the widget';
        return {
          key,
          row,
          description: `${name} (${element.file}:${element.line})${row > 0 ? ` on row ${row + 1}` : ''}`,
          view: (owner ?? view)?.name ?? '',
          isInMenu: subItems.some((each) => each.id === id),
          takesInput: (offer.binds === true && hasInputs) || offer.fields !== undefined,
          chooses: action?.function?.returns !== undefined,
          token,
          offer,
        };
      }),
    );
  }
}
