import type { MissingSaveKind } from '../../model/index.ts';
import type { Entity, MissingSave } from '../entities/entity.ts';
import type { UndoLog } from '../undo-log.ts';

/** The unsaved objects that the program has pointed at stored ones, and has no `save()` for. */
export class ImplicitSaves {
  /** Each with the depth of the scope that linked it. Only that scope stores it. */
  private readonly waiting = new Map<Entity, number>();
  /** Those of which the log has said that they are not valid, perhaps in an earlier request. */
  readonly reported = new Set<Entity>();
  /** How many saves, deletions and updates are under way, inside one another. */
  depth = 0;
  private readonly bySite = new Map<number, MissingSave>();

  constructor(private readonly undo: UndoLog) {}

  get isEmpty(): boolean {
    return this.waiting.size === 0;
  }

  has(entity: Entity): boolean {
    return this.waiting.has(entity);
  }

  add(entity: Entity): void {
    if (entity.missingSave?.kind === 'implicit' && !this.has(entity))
      this.undo.set(this.waiting, entity, this.depth);
  }

  remove(entity: Entity): void {
    this.undo.delete(this.waiting, entity);
  }

  inScope(): Entity[] {
    return [...this.waiting].flatMap(([entity, depth]) => (depth >= this.depth ? entity : []));
  }

  /** Leaves an object that is not valid yet to the scope around this one. */
  postpone(entity: Entity): void {
    if (this.has(entity)) this.undo.set(this.waiting, entity, Math.max(this.depth - 1, 0));
  }

  /** The mark for an object that a place in the program has just made. */
  markOf(site: number, kind: MissingSaveKind): MissingSave {
    let mark = this.bySite.get(site);
    if (!mark) this.bySite.set(site, (mark = { kind, beingFilled: true }));
    return mark;
  }

  filledIn(site: number): void {
    const mark = this.bySite.get(site);
    if (mark) mark.beingFilled = false;
    this.bySite.delete(site);
  }
}
