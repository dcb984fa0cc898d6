import type { Moment } from '../../design/dataset.ts';
import type { Scope } from '../data/scope.ts';
import type { Deferred } from '../elements/host.ts';

/** Keeps track of a report's pages, columns and groups as they start, and of what waits for their end. */
export class Moments {
  private readonly waiting = new Map<Moment, Deferred[]>();
  private readonly starts = new Map<Moment, number>();
  /** Groups whose footer is printed. Their last page may have its own footer still to come. */
  readonly closedGroups = new Set<Moment>();

  start(moment: Moment): void {
    this.starts.set(moment, this.startCount(moment) + 1);
    this.closedGroups.delete(moment);
  }

  startCount(moment: Moment): number {
    return this.starts.get(moment) ?? 0;
  }

  defer(moment: Moment, action: Deferred): void {
    const actions = this.waiting.get(moment);
    if (actions) actions.push(action);
    else this.waiting.set(moment, [action]);
  }

  /** Runs what waits for these moments, and for the groups that are closed. */
  end(scope: Scope, ...moments: Moment[]): void {
    for (const moment of [...this.closedGroups, ...moments]) {
      const actions = this.waiting.get(moment) ?? [];
      this.waiting.delete(moment);
      for (const action of actions) action(scope);
    }
  }

  endAll(scope: Scope): void {
    this.end(scope, ...this.waiting.keys());
  }
}
