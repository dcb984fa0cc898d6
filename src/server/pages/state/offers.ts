import { createHash } from 'node:crypto';
import type { StoredBytes } from '../../../runtime/index.ts';

/** What survives being written as JSON. */
export type Data =
  null | boolean | number | string | readonly Data[] | { readonly [key: string]: Data | undefined };

/** A stored object, which is read only if it is asked for, or a key of `Visit.held`. */
export type Item = { readonly object: string; readonly id: string } | { readonly held: string };

export interface ConfirmationPrompt {
  readonly title?: string;
  readonly body?: string;
}

/** Runs some of the app, and leads to a new page. */
export interface PressOffer {
  readonly kind: 'press';
  /** The id of an `Action`. Without one, the widget's own `press` is called. */
  readonly action?: string;
  readonly item?: Item;
  readonly data?: Data;
  /** Whether the view's inputs are bound first. */
  readonly binds?: boolean;
  readonly fields?: readonly string[];
  readonly confirm?: ConfirmationPrompt;
}

/** Changes a widget's own state, and shows that widget again. */
export interface UpdateOffer {
  readonly kind: 'update';
  readonly data?: Data;
  readonly fields?: readonly string[];
  /** Whether the view's inputs come with it. They are kept as a draft, and are not bound. */
  readonly drafts?: boolean;
}

export interface InputOffer {
  readonly kind: 'input';
  /** For a choice: all that may be sent, besides nothing. */
  readonly options?: Readonly<Record<string, Item>>;
}

/** Finds more options for an input. Its token is also the name of the field that has the text. */
export interface SearchOffer {
  readonly kind: 'search';
  /** What that field was shown with. */
  readonly text: string;
  readonly fields: readonly string[];
}

export const searchField = (input: string) => `${input}_search`;

export interface FileOffer {
  readonly kind: 'file';
  readonly name: string | null;
  readonly bytes: StoredBytes | { readonly held: string };
}

/** A file that the widget writes when it is asked for. */
export interface DownloadOffer {
  readonly kind: 'download';
  readonly data?: Data;
}

/** Lets the app's own HTML act as the user. Its token is the only one that is secret. */
export interface HsidOffer {
  readonly kind: 'pass';
}

export type Offer =
  PressOffer | UpdateOffer | InputOffer | SearchOffer | FileOffer | DownloadOffer | HsidOffer;

/**
 * An offer is something that a rendered page lets its user do: press a button, fill in an input,
 * fetch a file. A request may name nothing else. Offers are kept by the id of the widget that made
 * them, then by token.
 */
export type Offers = Record<string, Record<string, Offer>>;

/** Stands in for a widget's id, for the view's own actions and the menu's. */
export const frameId = 'frame';

/**
 * A token is not a secret: it is valid only on a page that offered it. It is derived from the
 * offer, so a button keeps its token, and with that the focus, when its widget is rendered again.
 */
export function tokenOf(...parts: readonly unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('base64url').slice(0, 16);
}

export function findOffer(
  offers: Offers | undefined,
  token: string,
): { readonly widget: string; readonly offer: Offer } | undefined {
  for (const [widget, byToken] of Object.entries(offers ?? {})) {
    const offer = Object.hasOwn(byToken, token) ? byToken[token] : undefined;
    if (offer) return { widget, offer };
  }
  return undefined;
}

/** A request has named something that its page did not offer. The message is for the log. */
export class NotOffered extends Error {}
