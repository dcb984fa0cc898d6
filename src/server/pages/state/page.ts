import type { Alert, Snapshot } from '../../../runtime/index.ts';
import type { Baseline } from './baseline.ts';
import type { Data, Offers } from './offers.ts';

/** A stored page of another format is treated as expired. */
export const pageFormat = 1;

/** A menu item, with what its dynamic bindings gave. */
export interface MenuChoice {
  readonly id: string;
  readonly label?: string;
  readonly icon?: string;
  /** The ids of its visible sub-items. */
  readonly subItems: readonly string[];
}

/** An error of the app, as the user is told of it. */
export interface ErrorReport {
  readonly logId: string;
  /** Meant for the user, as a validator's message is. */
  readonly explanation?: string;
  /** Whether the error has kept the user from leaving a view, so that they need another way out. */
  readonly blocksMenu?: boolean;
  /** Only in development. */
  readonly detail?: {
    readonly message: string;
    readonly calls: readonly string[];
    readonly source?: { readonly place: string; readonly text: string };
  };
}

/** What the user entered that has not been bound. The records are keyed by the input's id. */
export interface Draft {
  readonly typed: Readonly<Record<string, string>>;
  readonly problems: Readonly<Record<string, string>>;
  /** Whether the user has been told that an object of the form is gone. */
  readonly objectGone?: boolean;
  /** A search among an input's options, by a browser without JavaScript. */
  readonly search?: { readonly input: string; readonly text: string };
}

/** Flash messages, which are shown only once. */
export interface Flash {
  alerts: Alert[];
  fault?: ErrorReport;
  /** Whether the user has just come to the view. */
  arrived?: boolean;
}

/**
 * The server-side state of one document in one tab. It is stored as JSON, so its keys must not be
 * renamed. A press leads to a new page and leaves the old one as it was, for the back button and
 * for a second tab.
 */
export interface Page {
  readonly format: number;
  view: string;
  menu: readonly MenuChoice[];
  /** The id of the menu item or sub-item that the user came by. */
  cameBy?: string;
  /** Each widget's own state, by its id. It lasts for the visit. */
  widgets: Record<string, Data | undefined>;
  draft?: Draft;
  /** By the input's id. The pages of release 0.1.0 have none. */
  baselines?: Record<string, Baseline>;
  /** The flash messages. The key has this name in stored pages. */
  news: Flash;
  /** Whether an error has left an input or a submit out of the page as it was shown. */
  isFormIncomplete?: boolean;
  /** Absent until the page has been shown. */
  offers?: Offers;
  values?: Snapshot;
}
