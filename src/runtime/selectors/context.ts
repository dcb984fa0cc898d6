/** Selectors: each is a tree that becomes SQL or a test in memory, and whose result stays up to date. */
import type { LifecycleContext } from '../lifecycle/context.ts';

export interface SelectorContext extends LifecycleContext {
  /** Empties the identity map, and drops any change that has not been flushed. */
  forgetObjects(): void;
  /** Restarts the time limit, for a transaction that consists of many small runs, such as an import. */
  renewDeadline(): void;
}
