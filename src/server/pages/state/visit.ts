import type { Type, View } from '../../../model/index.ts';
import {
  type Actor,
  type Blob,
  takeSnapshot,
  type Context,
  Entity,
  findById,
  restoreSnapshot,
  type Runtime,
  type Typed,
  type Value,
} from '../../../runtime/index.ts';
import type { Item } from './offers.ts';
import { type PageKey, writePage } from './page-table.ts';
import { type ErrorReport, type Flash, type Page, pageFormat } from './page.ts';

/** A signed-in user, and the app that serves this request. */
export interface Visitor {
  readonly runtime: Runtime;
  readonly actor: Actor;
  /** Whose pages these are. */
  readonly owner: string;
  /** The text of a source file. Present only in development, where errors are shown in full. */
  readonly sourceOf?: (file: string) => string | undefined;
}

/** The start of the keys of `held` for a draft's files, and for `Mez:downloadFile`'s. */
export const uploadPrefix = 'upload/';
const downloadPrefix = 'download/';

/** A page that is loaded into one transaction, with its unit variables restored. */
export class Visit {
  /** By id, the parts of the page that an earlier attempt at this render has failed in. */
  failedParts: ReadonlyMap<string, ErrorReport> = new Map();
  /** What the app's developer should be told of this request. It is shown only in development. */
  readonly hints: string[] = [];

  private constructor(
    readonly context: Context,
    readonly page: Page,
    /** What offers refer to, under keys that start with their widget's id. */
    readonly held: Map<string, Typed>,
  ) {}

  static start(context: Context): Visit {
    const page = { format: pageFormat, view: '', menu: [], widgets: {}, news: { alerts: [] } };
    return new Visit(context, page, new Map());
  }

  static async resume(context: Context, page: Page): Promise<Visit> {
    return new Visit(
      context,
      page,
      page.values ? await restoreSnapshot(context, page.values) : new Map<string, Typed>(),
    );
  }

  /** Absent for a role with no menu, and for a view that an edit has removed. */
  get view(): View | undefined {
    return this.context.runtime.app.views.get(this.page.view);
  }

  hold(key: string, type: Type, value: Value): Item {
    const { runtime } = this.context;
    if (value instanceof Entity && value.stored && !runtime.tables.of(value.shape).isView)
      return { object: value.shape.name, id: value.id };
    this.held.set(key, { type, value });
    return { held: key };
  }

  /** Null if it has been deleted. */
  async fetch(item: Item): Promise<Value> {
    if ('held' in item) return this.held.get(item.held)?.value ?? null;
    const shape = this.context.runtime.shapes.find(item.object);
    return shape?.persistent ? findById(this.context, shape, item.id) : null;
  }

  /** Removes what is held under a prefix, and returns it by the rest of its key. */
  release(prefix: string): Map<string, Value> {
    const released = new Map<string, Value>();
    for (const [key, { value }] of this.held) {
      if (key.startsWith(prefix) && this.held.delete(key))
        released.set(key.slice(prefix.length), value);
    }
    return released;
  }

  /** Takes back what a widget, or the whole page, has offered. */
  withdraw(widget?: string): void {
    const offers = Object.entries(this.page.offers ?? {});
    for (const [id] of offers) if (id === (widget ?? id)) this.release(`${id}/`);
    this.page.offers =
      widget === undefined ? undefined : Object.fromEntries(offers.filter(([id]) => id !== widget));
  }

  /** Removes and returns the alerts, the error and the downloads that the user has not yet seen. */
  takeFlash(): Flash & { readonly downloads: readonly Blob[] } {
    const { context, page } = this;
    const flash = page.news;
    page.news = { alerts: [] };
    const kept = [...this.release(downloadPrefix).values()] as Blob[];
    const alerts = [...flash.alerts, ...context.alerts.splice(0)];
    return { ...flash, alerts, downloads: [...kept, ...context.downloads.splice(0)] };
  }

  /** Stores the page. The program's alerts and downloads are kept with it until it is shown. */
  async save(key: PageKey, succeeds?: string): Promise<void> {
    const { context, page, held } = this;
    context.downloads.splice(0).forEach((value, position) => {
      held.set(downloadPrefix + String(position), { type: { kind: 'blob' }, value });
    });
    page.values = await takeSnapshot(context, held);
    page.news.alerts.push(...context.alerts.splice(0));
    await writePage(context, key, page, succeeds);
  }
}
