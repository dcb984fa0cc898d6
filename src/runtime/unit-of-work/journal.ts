import type { Entity } from '../entities/entity.ts';

/** The objects of one type that have changed, in order. Live collections catch up from it. */
export class Journal {
  /** Counted because a deletion also clears references in rows that are not in memory. */
  deletions = 0;
  /** Counts new objects and changed references. Either may alter what another type's objects list. */
  relinkings = 0;
  /** How many entries have been dropped. A mark from before that changed cannot be caught up from. */
  dropped = 0;
  private readonly entries: Entity[] = [];
  /** Entries before this position have been read, so a further change needs an entry of its own. */
  private seen = 0;

  note(entity: Entity): void {
    const { entries } = this;
    if (entries.length === this.seen || entries.at(-1) !== entity) entries.push(entity);
  }

  /** A position that every later change will come after. */
  mark(): number {
    return this.dropped + (this.seen = this.entries.length);
  }

  since(mark: number): Entity[] {
    return [...new Set(this.entries.slice(mark - this.dropped))];
  }

  clear(): void {
    this.dropped += this.entries.length;
    this.seen = this.entries.length = 0;
  }
}
