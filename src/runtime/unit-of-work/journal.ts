import type { Entity } from '../entities/entity.ts';

/** The objects of one type that have changed, in order. Live collections catch up from it. */
export class Journal {
  /** Each one also clears references in rows that are not in memory, which leaves no entry. */
  deletions = 0;
  /** Counts new objects and changed references. Either may alter what another type's objects list. */
  relinkings = 0;
  private readonly entries: Entity[] = [];
  /** Entries before this have been seen by someone, and cannot stand for a later change. */
  private seen = 0;

  note(entity: Entity): void {
    const { entries } = this;
    if (entries.length === this.seen || entries.at(-1) !== entity) entries.push(entity);
  }

  /** A position that every later change will come after. */
  mark(): number {
    return (this.seen = this.entries.length);
  }

  since(mark: number): Entity[] {
    return [...new Set(this.entries.slice(mark))];
  }
}
