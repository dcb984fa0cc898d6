/** Numbers the requests that write to Journey, and knows which of them are over. */
export interface Requests {
  during<T>(work: (request: number) => Promise<T>): Promise<T>;
  /**
   * Every request up to this number has ended. So a read of the oplog that starts now, and reaches
   * its end, has met every entry that those requests will ever make.
   */
  endedThrough(): number;
}

export function trackRequests(last: number): Requests {
  const open = new Set<number>();
  return {
    async during(work) {
      const request = ++last;
      open.add(request);
      try {
        return await work(request);
      } finally {
        open.delete(request);
      }
    },
    endedThrough: () => Math.min(last + 1, ...open) - 1,
  };
}
