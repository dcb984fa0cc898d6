/**
 * A result that needs no waiting when the database is not involved. Pure functions rely on that:
 * they call the same code on in-memory objects, and do not await it.
 */
export type Eventually<T> = T | Promise<T>;

export function after<T, R>(
  value: Eventually<T>,
  next: (value: T) => Eventually<R>,
): Eventually<R> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** Visits the items one after another. */
export function inTurn<T>(
  items: readonly T[],
  visit: (item: T) => Eventually<unknown>,
): Eventually<void> {
  const from = (start: number): Eventually<void> => {
    for (let index = start; index < items.length; index++) {
      const result = visit(items[index] as T);
      if (result instanceof Promise) return result.then(() => from(index + 1));
    }
    return undefined;
  };
  return from(0);
}
