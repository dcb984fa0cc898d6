import { setImmediate as endOfTurn } from 'node:timers/promises';

const maxBatchSize = 32;

/** Gives the result of the item's batch, or undefined if the caller must handle the item alone. */
export type Batched<Item, Result> = (item: Item) => Promise<Result | undefined>;

/**
 * Collects the items that arrive in one turn of the event loop, and runs them as one batch. No item
 * waits longer than that, so batches are large only when the process is busy. A batch of one item is
 * not run.
 */
export function batched<Item, Result>(
  run: (items: readonly Item[]) => Promise<Result | undefined>,
): Batched<Item, Result> {
  let open: { readonly items: Item[]; readonly result: Promise<Result | undefined> } | undefined;

  async function runAtEndOfTurn(items: readonly Item[]): Promise<Result | undefined> {
    await endOfTurn();
    if (open?.items === items) open = undefined;
    return items.length > 1 ? run(items) : undefined;
  }

  return (item) => {
    if (!open || open.items.length === maxBatchSize) {
      const items: Item[] = [];
      open = { items, result: runAtEndOfTurn(items) };
    }
    open.items.push(item);
    return open.result;
  };
}
