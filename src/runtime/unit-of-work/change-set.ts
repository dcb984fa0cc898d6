import type { Entity } from '../entities/entity.ts';
import type { End, Shape } from '../entities/shape.ts';
import type { LinkChange } from '../sql/write-statements.ts';
import type { BlobContent } from '../values/blob.ts';

/** What the next flush has to write. */
export class ChangeSet {
  readonly inserts = new Set<Entity>();
  /** With the slots that changed. */
  readonly updates = new Map<Entity, Set<number>>();
  /** The types that have inserts or updates, each with all the slots that are updated. */
  readonly written = new Map<Shape, Set<number>>();
  /** The types that an updated reference leads to, and led to before. */
  readonly repointed = new Set<Shape>();
  readonly deletes = new Set<Entity>();
  /** By declared end, then by the pair's ids. */
  readonly links = new Map<End, Map<string, LinkChange>>();
  /** Contents that the program still holds, and that these changes would take out of the database. */
  readonly blobsToPreload = new Set<BlobContent>();

  /** It is not undone: listing too much only costs a flush. */
  noteWrite(shape: Shape): Set<number> {
    let slots = this.written.get(shape);
    if (!slots) this.written.set(shape, (slots = new Set<number>()));
    return slots;
  }
}
