import { setImmediate as endOfTurn } from 'node:timers/promises';

const capacity = 32;

/** Gives what came of the item's trip, or nothing if the item must make its own way. */
export type Convoy<Item, Outcome> = (item: Item) => Promise<Outcome | undefined>;

/**
 * Gathers the items that arrive in one turn of the event loop, and carries them together. Nothing
 * waits for company, so a convoy is long only when the process is busy. A lone item is not carried.
 */
export function convoy<Item, Outcome>(
  carry: (items: readonly Item[]) => Promise<Outcome | undefined>,
): Convoy<Item, Outcome> {
  let boarding: { readonly items: Item[]; readonly trip: Promise<Outcome | undefined> } | undefined;

  async function depart(items: readonly Item[]): Promise<Outcome | undefined> {
    await endOfTurn();
    if (boarding?.items === items) boarding = undefined;
    return items.length > 1 ? carry(items) : undefined;
  }

  return (item) => {
    if (!boarding || boarding.items.length === capacity) {
      const items: Item[] = [];
      boarding = { items, trip: depart(items) };
    }
    boarding.items.push(item);
    return boarding.trip;
  };
}
