/**
 * A result that needs no waiting when the database is not involved. Pure functions rely on that:
 * they call the same code on in-memory objects, and do not await it.
 */
export type MaybePromise<T> = T | Promise<T>;

export function andThen<T, R>(
  value: MaybePromise<T>,
  next: (value: T) => MaybePromise<R>,
): MaybePromise<R> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** Visits the items one after another. */
export function forEachInOrder<T>(
  items: readonly T[],
  visit: (item: T) => MaybePromise<unknown>,
): MaybePromise<void> {
  const from = (start: number): MaybePromise<void> => {
    for (let index = start; index < items.length; index++) {
      const result = visit(items[index] as T);
      if (result instanceof Promise) return result.then(() => from(index + 1));
    }
    return undefined;
  };
  return from(0);
}
