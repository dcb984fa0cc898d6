import { setTimeout as sleep } from 'node:timers/promises';

const longestDrainMilliseconds = 3000;
const pollMilliseconds = 2;

/** Holds new requests back during a change that would break the generation being served. */
export class RequestBarrier {
  private reopening: Promise<void> | undefined;
  private readonly inside = new Set<() => boolean>();

  /** Resolves to the function to call on leaving. */
  async enter(isBusy: () => boolean): Promise<() => void> {
    while (this.reopening) await this.reopening;
    this.inside.add(isBusy);
    return () => void this.inside.delete(isBusy);
  }

  /** `work` is told whether all the requests under way finished in time. Calls must not overlap. */
  async whileClosed<T>(work: (drained: boolean) => Promise<T>): Promise<T> {
    const working = this.drain().then(work);
    const reopen = () => void (this.reopening = undefined);
    this.reopening = working.then(reopen, reopen);
    return working;
  }

  private async drain(): Promise<boolean> {
    const deadline = performance.now() + longestDrainMilliseconds;
    while ([...this.inside].some((isBusy) => isBusy())) {
      if (performance.now() > deadline) return false;
      await sleep(pollMilliseconds);
    }
    return true;
  }
}
