import { networkOf } from '../services/identities/throttle.ts';

const failureLimit = { count: 30, seconds: 60 } as const;
const maxNetworks = 10_000;

/** Failures by network, in this process alone: to count them in the database would be to load it. */
export class FailureCount {
  private readonly counts = new Map<string, number>();
  private until = 0;

  /** How many seconds the address must wait, if it has failed too often. */
  delayOf(address: string): number | undefined {
    const now = performance.now();
    if (now >= this.until) this.counts.clear();
    const isOver = (this.counts.get(networkOf(address)) ?? 0) >= failureLimit.count;
    return isOver ? Math.ceil((this.until - now) / 1000) : undefined;
  }

  add(address: string): void {
    if (this.counts.size === 0) this.until = performance.now() + failureLimit.seconds * 1000;
    const network = networkOf(address);
    const count = this.counts.get(network) ?? 0;
    if (count > 0 || this.counts.size < maxNetworks) this.counts.set(network, count + 1);
  }
}
