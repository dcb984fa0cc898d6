import type { ComponentChildren } from 'preact';
import type { Action, ElementType, ItemAction, Translator, Widget } from '../../../model/index.ts';
import type { Settings } from '../../../project/index.ts';
import type { Blob, Context, Entity, Value } from '../../../runtime/index.ts';
import type { Press, SearchControls } from '../../ui/index.ts';
import { discardsEdits } from '../action-words.ts';
import { pageLimits } from '../limits.ts';
import { fileUrl } from '../urls.ts';
import { textDigest } from '../state/baseline.ts';
import {
  type Data,
  type Item,
  type Offer,
  type ConfirmationPrompt,
  searchField,
  tokenOf,
} from '../state/offers.ts';
import { newSecret, hsidOf } from '../state/hsid.ts';
import { uploadPrefix, type Visit } from '../state/visit.ts';
import type { PageText } from '../texts.ts';
import { labelOf, pageTranslator } from '../display-text.ts';

/** The page's two forms. Controls join them by id, so a widget is free to have forms of its own. */
export const inputsForm = 'page-inputs';
export const actionsForm = 'page-actions';

/** The field that carries the token of the offer that the user has chosen. */
export const tokenField = '_do';

/** The field that is sent whenever the view's inputs are. */
export const inputsField = '_inputs';

/** The field that says how many options a search is to list. */
export const limitField = '_limit';

/** Marks a request that the user did not make, which must not keep their session alive. */
export const passiveHeader = 'x-passive';

/** An input as this render has shown it. */
export interface ShownInput {
  /** The value of its binding's variable or function. */
  readonly root: Value;
  /** A digest of the text for the bound value. */
  text: string;
  /** Whether it shows what the user entered earlier, in place of that text. */
  showsDraft: boolean;
}

/** What all the widgets of one render share. */
export interface RenderContext {
  readonly visit: Visit;
  readonly pageId: string;
  /** Where the page's forms post to. */
  readonly url: string;
  /** What every post must carry. */
  readonly hiddenFields: Readonly<Record<string, string>>;
  readonly map: Settings['map'];
  /** By id. */
  readonly inputs: Map<string, ShownInput>;
  /** What the Enter key does in an input. */
  defaultPress?: Press;
  /** Renders the visible ones, on a grid. */
  readonly grid: (widgets: readonly Widget[]) => Promise<ComponentChildren>;
}

export interface PressOptions {
  readonly item?: Entity;
  readonly data?: Data;
  readonly binds?: boolean;
  /** The names of the widget's own fields that may come with it. Its button then goes in a `Form`. */
  readonly fields?: readonly string[];
  readonly confirm?: ConfirmationPrompt;
  /** Whether it means to drop what has been entered in the view's inputs, so that they are not sent. */
  readonly discards?: boolean;
}

/** All that may be chosen, by the text to send. */
export interface InputOptions {
  readonly type: ElementType;
  readonly values: ReadonlyMap<string, Value>;
}

/** What a widget renders with. A later request can name only what was offered through it. */
export class WidgetScope<State = never> {
  readonly context: Context;
  /** Our own texts. */
  readonly translate: Translator<PageText>;
  /** Of the element around the widget, which an update replaces. */
  readonly elementId: string;
  /** Of the element that a search replaces. */
  readonly resultsId: string;
  private heldCount = 0;

  constructor(
    readonly rendering: RenderContext,
    readonly id: string,
  ) {
    this.context = rendering.visit.context;
    this.translate = pageTranslator(this.context);
    this.elementId = `widget-${id}`;
    this.resultsId = `results-${id}`;
  }

  /** Kept for the whole visit, also while the user is on other views. */
  get state(): State | undefined {
    return this.rendering.visit.page.widgets[this.id] as State | undefined;
  }

  set state(state: State | undefined) {
    this.rendering.visit.page.widgets[this.id] = state as Data | undefined;
  }

  /** Whether this is the first render since the user came to the view. */
  get arrived(): boolean {
    return this.rendering.visit.page.news.arrived ?? false;
  }

  get viewTitle(): string {
    const { view } = this.rendering.visit;
    return this.label(view?.label) ?? view?.name ?? '';
  }

  /** One of the app's labels, in the user's language. */
  label(key: string): string;
  label(key: string | undefined): string | undefined;
  label(key: string | undefined): string | undefined {
    return key === undefined ? key : labelOf(this.context, key, this.rendering.visit.view?.unit);
  }

  /**
   * Offers an action of the view, perhaps on an item. The caller must have checked that it is
   * visible.
   */
  action(action: Action | ItemAction, item?: Entity, cellText?: string): Press {
    const { confirm } = action;
    const binds = 'submit' in action ? action.submit : 'kind' in action && action.kind === 'submit';
    const question = confirm && {
      title: this.label(confirm.subject),
      body: this.label(confirm.body),
    };
    const discards = discardsEdits(action, this.label(action.label ?? action.tooltip) ?? '');
    const options = { item, data: cellText, binds, confirm: question, discards };
    const press = this.pressOf(options, action.id);
    return { ...press, title: this.label(action.tooltip) };
  }

  /** Offers a press that the widget's own `press` answers. */
  press(options: PressOptions = {}): Press {
    return this.pressOf(options);
  }

  /** Offers a change of state. Only this widget is shown again, so other inputs are left as they are. */
  update(data?: Data, fields?: readonly string[]): Press {
    const value = this.offer({ kind: 'update', data, fields });
    return { id: `do-${value}`, name: tokenField, value, form: fields ? undefined : actionsForm };
  }

  /** As `update`, with what has been entered in the view's inputs, which is kept but not bound. */
  updateWithInputs(data?: Data): Press {
    const value = this.offer({ kind: 'update', data, drafts: true });
    return { id: `do-${value}`, name: tokenField, value, form: inputsForm };
  }

  /**
   * Attributes that have the widget shown again every so often, unless the user is busy in it. They
   * are for an empty element, since htmx would pass them on to any child.
   */
  refreshAfter(seconds: number): Record<string, string> {
    return {
      'data-refreshes': this.elementId,
      ...this.request(this.offer({ kind: 'update' })),
      'hx-trigger': `every ${seconds}s`,
      'hx-sync': 'body:abort',
      'hx-headers': JSON.stringify({ [passiveHeader]: 'true' }),
    };
  }

  /** Offers the widget as an input. `root` is the value of its binding's variable or function. */
  input(root: Value, options?: InputOptions) {
    const { id } = this;
    const { page, held } = this.rendering.visit;
    this.offer({ kind: 'input' }, id);
    if (options) this.addOptions(options);
    const typed = page.draft?.typed[id];
    const shown = { root, text: textDigest(''), showsDraft: typed !== undefined };
    this.rendering.inputs.set(id, shown);
    return {
      /** For the control. */
      control: { id: `input-${id}`, name: id, form: inputsForm },
      /**
       * Takes the text of the bound value, and returns what the control is to show: that text, or
       * what the user entered if a submit failed and the control `canHold` it.
       */
      show: (text: string, canHold: (typed: string) => boolean = () => true): string => {
        const kept = typed !== undefined && canHold(typed) ? typed : undefined;
        shown.text = textDigest(text);
        shown.showsDraft = kept !== undefined;
        return kept ?? text;
      },
      error: page.draft?.problems[id],
      upload: held.get(uploadPrefix + id)?.value as Blob | undefined,
    };
  }

  /**
   * Adds to what may be chosen in the input. Earlier options stand, since the user may be choosing
   * one at this moment. When there are too many the oldest go, but never the one that is `chosen`.
   */
  addOptions({ type, values }: InputOptions, chosen = ''): void {
    const { id } = this;
    const { page, held } = this.rendering.visit;
    const offer = page.offers?.[id]?.[id];
    const items = new Map(Object.entries(offer?.kind === 'input' ? (offer.options ?? {}) : {}));
    for (const [key, value] of values) {
      items.delete(key);
      items.set(key, this.hold(`option/${key}`, type, value));
    }
    for (const [key, item] of items) {
      if (items.size <= pageLimits.offeredOptions) break;
      if (key !== chosen && items.delete(key) && 'held' in item) held.delete(item.held);
    }
    this.offer({ kind: 'input', options: Object.fromEntries(items) }, id);
  }

  /** Offers a search among the input's options, which the widget's `search` answers. */
  search(): SearchControls {
    const { search } = this.rendering.visit.page.draft ?? {};
    const text = search?.input === this.id ? search.text : '';
    const name = this.offer({ kind: 'search', text, fields: [limitField] }, searchField(this.id));
    return {
      text,
      name,
      limitName: limitField,
      maxLength: pageLimits.searchLength,
      press: { name: tokenField, value: name, form: inputsForm },
      request: this.request(name),
    };
  }

  /** The address of a blob. A picture can be shown from it, and anything else is downloaded. */
  file(blob: Blob): string {
    const { bytes } = blob.content;
    const { held } = this.rendering.visit;
    const isInRow = 'attribute' in bytes;
    const key = `${this.id}/file/${this.heldCount++}`;
    if (!isInRow) held.set(key, { type: { kind: 'blob' }, value: blob });
    const offer = {
      kind: 'file',
      name: blob.name,
      bytes: isInRow ? bytes : { held: key },
    } as const;
    return fileUrl(this.rendering.pageId, this.offer(offer));
  }

  /** The address of a file that the widget's `download` writes. */
  download(data?: Data): string {
    return fileUrl(this.rendering.pageId, this.offer({ kind: 'download', data }));
  }

  /** An `hsid`, which stands for the user for as long as this page and their session last. */
  hsid(): string {
    return hsidOf(this.rendering.pageId, this.offer({ kind: 'pass' }, newSecret()));
  }

  /** The attributes with which htmx posts an offer, and none of the page's inputs. */
  private request(token: string): Record<string, string> {
    const fields = { ...this.rendering.hiddenFields, [tokenField]: token };
    return {
      'hx-post': this.rendering.url,
      'hx-vals': JSON.stringify(fields),
      'hx-params': Object.keys(fields).join(),
    };
  }

  private pressOf(options: PressOptions, action?: string): Press {
    const { item, data, binds, fields, confirm, discards } = options;
    const type = item && ({ kind: 'object', name: item.shape.name } as const);
    const held = type && this.hold(`item/${this.heldCount++}`, type, item);
    const token = tokenOf(this.id, action, item?.id, data, binds);
    const isRepeat = this.rendering.visit.page.offers?.[this.id]?.[token] !== undefined;
    // Rows of a query can share an id, and must not share a token.
    const value = this.offer(
      { kind: 'press', action, item: held, data, binds, fields, confirm },
      isRepeat ? tokenOf(token, held) : token,
    );
    const press = { id: `do-${value}`, name: tokenField, value, confirm };
    if (fields) return press;
    if (binds) return { form: inputsForm, ...press };
    return { form: discards ? actionsForm : inputsForm, formnovalidate: true, ...press };
  }

  private hold(key: string, type: ElementType, value: Value): Item {
    return this.rendering.visit.hold(`${this.id}/${key}`, type, value);
  }

  private offer(offer: Offer, token = tokenOf(this.id, offer)): string {
    const offers = (this.rendering.visit.page.offers ??= {});
    (offers[this.id] ??= {})[token] = offer;
    return token;
  }
}
