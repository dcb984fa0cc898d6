import type { Page } from '../layout/page.ts';

export type Pages = AsyncIterable<Page> | Iterable<Page>;

export interface OutputOptions {
  readonly title: string;
  /** The report's own, such as `en-ZA`. It is English unless given. */
  readonly locale?: string;
  /** Told, at the end, of what the file could not show. */
  readonly warn?: (message: string) => void;
}
