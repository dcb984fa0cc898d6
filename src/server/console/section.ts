/** What each part of the console is given, and what it gives back. */
import type { FastifyReply } from 'fastify';
import type { ComponentChildren } from 'preact';
import type { Generation } from '../../host/index.ts';
import type { App } from '../../model/index.ts';
import type { Settings } from '../../project/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import type { ServerContext } from '../context.ts';
import type { IconName } from '../ui/index.ts';

export interface ConsoleRequest {
  readonly context: ServerContext;
  readonly generation: Generation;
  readonly app: App;
  readonly runtime: Runtime;
  readonly settings: Settings;
  readonly reply: FastifyReply;
  /** The rest of the path, after the section's own and a slash. */
  readonly item: string;
  /** A field of the form, or else of the query. One that is absent is empty. */
  readonly field: (name: string) => string;
}

export interface Page {
  /** By default the section's label and summary. */
  readonly title?: string;
  readonly description?: string;
  readonly actions?: ComponentChildren;
  readonly content?: ComponentChildren;
  /**
   * Content that is polled every second, and replaced when it has changed. It is shown beside any
   * `content`.
   */
  readonly live?: ComponentChildren;
}

export interface Section {
  readonly path: string;
  readonly label: string;
  readonly icon: IconName;
  readonly summary: string;
  /** A few words for the overview, such as how many there are. */
  readonly statistic?: (consoleRequest: ConsoleRequest) => string | Promise<string>;
  readonly show: (consoleRequest: ConsoleRequest) => Page | Promise<Page>;
  /** The page at `<path>/<item>`, if there is such an item. */
  readonly showItem?: (consoleRequest: ConsoleRequest) => Promise<Page | undefined>;
  /**
   * Handles a posted form before the page is shown again. It returns a notice for the user, or a
   * path to redirect to. A `Failure` that it throws is shown on the page.
   */
  readonly act?: (consoleRequest: ConsoleRequest) => Promise<Outcome>;
}

export interface Outcome {
  readonly notice?: string;
  readonly goTo?: string;
}
