import type { Entity } from '../entities/entity.ts';
import type { End, Shape } from '../entities/shape.ts';
import type { UndoLog } from '../undo-log.ts';

type ByPartnerId = Map<string, Set<Entity>>;

/**
 * A reverse index: for an object, those in memory that link to it. The object's own partner lists may
 * be incomplete, and without this a deletion would have to scan every object. An end is indexed when
 * it is first asked about. The index may still list an object whose link has since been removed.
 */
export class Referrers {
  private readonly indices = new Map<End, ByPartnerId>();
  /** The unsaved objects that have a link which their partner does not list. */
  private readonly oneSided = new Set<Entity>();
  /** For a stored object, the unsaved ones that it is to refer to once they are saved. */
  private readonly claimants = new Map<Entity, Set<Entity>>();

  constructor(
    private readonly undo: UndoLog,
    private readonly loaded: (shape: Shape) => Iterable<Entity>,
  ) {}

  of(end: End, partner: Entity): Iterable<Entity> {
    let index = this.indices.get(end);
    if (!index) {
      this.undo.set(this.indices, end, (index = new Map<string, Set<Entity>>()));
      for (const entity of this.loaded(end.owner)) enter(index, entity, end);
      for (const entity of this.oneSided) if (entity.shape === end.owner) enter(index, entity, end);
    }
    return index.get(partner.id) ?? [];
  }

  hasOneSidedLinks(entity: Entity): boolean {
    return this.oneSided.has(entity);
  }

  addOneSided(entity: Entity): void {
    this.oneSided.add(entity);
    this.add(entity);
  }

  addClaim(unsaved: Entity, stored: Entity): void {
    this.claimants.set(stored, (this.claimants.get(stored) ?? new Set<Entity>()).add(unsaved));
    this.addOneSided(unsaved);
  }

  claimantsOf(stored: Entity): Iterable<Entity> {
    return this.claimants.get(stored) ?? [];
  }

  /** Must be called when a stored object gets links that its partners are not told of. */
  add(entity: Entity): void {
    if (this.indices.size === 0) return;
    for (const end of entity.shape.ends) {
      const index = this.indices.get(end);
      if (index) enter(index, entity, end);
    }
  }
}

function enter(index: ByPartnerId, entity: Entity, end: End): void {
  const ids = end.refers
    ? [entity.referencedId(end)]
    : entity.partnersInMemory(end).map(({ id }) => id);
  for (const id of ids) {
    if (id !== null) index.set(id, (index.get(id) ?? new Set<Entity>()).add(entity));
  }
}
