/**
 * Undoes changes to memory, as a savepoint undoes changes to the database. Whatever alters
 * an object, a collection or the unit of work does so through this. It records only between `open`
 * and the matching `close`, so code whose errors nobody catches pays nothing.
 */
export class UndoLog {
  /** Absent while nothing is recorded, so that `steps?.push(…)` does not even make the closure. */
  steps: (() => void)[] | undefined;
  private depth = 0;

  /** Gives the position that `undo` returns to. */
  open(): number {
    this.depth++;
    return (this.steps ??= []).length;
  }

  undo(position: number): void {
    for (const step of this.steps?.splice(position).reverse() ?? []) step();
  }

  close(): void {
    if (--this.depth === 0) this.steps = undefined;
  }

  assign<Target, Key extends keyof Target>(target: Target, key: Key, value: Target[Key]): void {
    const former = target[key];
    this.steps?.push(() => (target[key] = former));
    target[key] = value;
  }

  add<Item>(set: Set<Item>, item: Item): void {
    if (this.steps && !set.has(item)) this.steps.push(() => set.delete(item));
    set.add(item);
  }

  remove<Item>(set: Set<Item>, item: Item): boolean {
    const removed = set.delete(item);
    if (removed) this.steps?.push(() => set.add(item));
    return removed;
  }

  set<Key, Item>(map: Map<Key, Item>, key: Key, item: Item): void {
    if (this.steps) {
      const former = map.get(key) as Item;
      this.steps.push(map.has(key) ? () => map.set(key, former) : () => map.delete(key));
    }
    map.set(key, item);
  }

  /** An entry that is put back comes last in its map. */
  delete<Key, Item>(map: Map<Key, Item>, key: Key): boolean {
    const former = map.get(key) as Item;
    const deleted = map.delete(key);
    if (deleted) this.steps?.push(() => map.set(key, former));
    return deleted;
  }

  insertAt<Item>(items: Item[], index: number, item: Item): void {
    const position = Math.min(index, items.length);
    if (position === items.length) items.push(item);
    else items.splice(position, 0, item);
    if (this.steps) this.recordInsertion(items, position);
  }

  removeAt<Item>(items: Item[], index: number): Item | undefined {
    if (index < 0 || index >= items.length) return undefined;
    const item = items[index];
    if (index === items.length - 1) items.pop();
    else if (index === 0) items.shift();
    else items.splice(index, 1);
    if (this.steps) this.recordRemoval(items, index, item as Item);
    return item;
  }

  /** To be called before a change to the whole of an array or a map, such as sorting it. */
  keepContents<Item>(container: Item[] | Map<string, Item>): void {
    if (!this.steps) return;
    if (Array.isArray(container)) {
      const items = [...container];
      this.steps.push(() => {
        container.length = 0;
        for (const item of items) container.push(item);
      });
    } else {
      const entries = [...container];
      this.steps.push(() => {
        container.clear();
        for (const [key, item] of entries) container.set(key, item);
      });
    }
  }

  // These are apart from their callers, where a closure would cost an allocation on every call.
  private recordInsertion(items: unknown[], index: number): void {
    this.steps?.push(() => items.splice(index, 1));
  }

  private recordRemoval<Item>(items: Item[], index: number, item: Item): void {
    this.steps?.push(() => items.splice(index, 0, item));
  }
}
