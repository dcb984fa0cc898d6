import { setImmediate } from 'node:timers/promises';
import type { Failure } from '../../model/index.ts';
import type { ReportLimits } from '../request.ts';
import { ReportTooLarge } from '../too-large.ts';

export const defaultLimits: ReportLimits = { pages: 2000, seconds: 60 };

/** How long a fill may keep other requests waiting, in milliseconds. */
const turn = 10;
const remedy = 'Narrow its query or its parameters.';

/** Holds a fill to its limits, and makes it share the event loop. */
export class Budget {
  /** In epoch milliseconds. */
  readonly deadline: number;
  private turnEnd = 0;

  constructor(
    private readonly file: string,
    private readonly limits: ReportLimits,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.deadline = Date.now() + limits.seconds * 1000;
  }

  /** To be awaited between any two steps of the work. */
  check(): Promise<void> | undefined {
    this.signal?.throwIfAborted();
    const now = Date.now();
    if (now >= this.deadline) throw this.tooSlow();
    if (now < this.turnEnd) return undefined;
    return setImmediate().then(() => void (this.turnEnd = Date.now() + turn));
  }

  checkPages(count: number): void {
    const { pages } = this.limits;
    if (count > pages) throw this.failure(`is longer than the limit of ${pages} pages`);
  }

  tooSlow(): Failure {
    return this.failure(`took longer than the limit of ${this.limits.seconds} seconds`);
  }

  private failure(what: string): Failure {
    return new ReportTooLarge(`The report ${what}.`, { place: { file: this.file }, remedy });
  }
}
