/** Steps that overlap, joined by queues of bounded size. */

/**
 * Runs `source` ahead of its consumer, by at most `size` items. An error is thrown after the items
 * before it.
 */
export async function* queued<T>(source: AsyncIterable<T>, size: number): AsyncGenerator<T> {
  const iterator = source[Symbol.asyncIterator]();
  // An async generator serves the requests made of it one at a time, and in order.
  const request = () => settled(iterator.next());
  const ahead = Array.from({ length: size }, request);
  try {
    for (let next; (next = ahead.shift());) {
      const result = (await next)();
      if (result.done) return;
      ahead.push(request());
      yield result.value;
    }
  } finally {
    // Not awaited: the source may be asleep until the failure that brought us here aborts it.
    if (iterator.return) void settled(iterator.return());
  }
}

/** Applies `work` to up to `width` items at once, and gives the results in order. */
export async function* step<T, R>(
  source: AsyncIterable<T> | Iterable<T>,
  work: (item: T) => Promise<R> | R,
  width = 1,
): AsyncGenerator<R> {
  const running: Promise<() => R>[] = [];
  for await (const item of source) {
    running.push(settled((async () => work(item))()));
    const oldest = running.length >= width && running.shift();
    if (oldest) yield (await oldest)();
  }
  for (const rest of running) yield (await rest)();
}

/** Lets one piece of work run at a time, in the order of asking. */
export function createMutex(): <T>(work: () => Promise<T>) => Promise<T> {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const result = last.then(work);
    last = result.then(nothing, nothing);
    return result;
  };
}

export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

function nothing(): void {
  return;
}

/** Never rejects, so it can wait unobserved. The function that it gives returns or throws. */
function settled<T>(promise: Promise<T>): Promise<() => T> {
  return promise.then(
    (value) => () => value,
    (error: unknown) => () => {
      throw error;
    },
  );
}
