import type { Entity } from '../objects/entity.ts';
import type { End, Shape } from '../objects/shape.ts';
import type { BlobContent } from '../values/blob.ts';
import { Journal } from './journal.ts';
import { JsonHolders } from './json-holders.ts';
import { Referrers } from './referrers.ts';

/** A link of a many-to-many relationship that is to be made or removed. */
export interface LinkChange {
  readonly owner: Entity;
  readonly partner: Entity;
  readonly linked: boolean;
}

/** What the next flush has to write. */
export class Changes {
  readonly inserts = new Set<Entity>();
  /** With the slots that changed. */
  readonly updates = new Map<Entity, Set<number>>();
  /** The types that an updated reference leads to, and led to before. */
  readonly repointed = new Set<Shape>();
  readonly deletes = new Set<Entity>();
  /** By declared end, then by the pair's ids. */
  readonly links = new Map<End, Map<string, LinkChange>>();
  /** Contents that the program still holds, and that these changes would take out of the database. */
  readonly endangered = new Set<BlobContent>();
}

/** What one transaction knows of the stored objects, and what it has done to them. */
export class UnitOfWork {
  /** Objects whose update triggers are due, each with a copy of what it was before. */
  readonly awaitingTriggers = new Map<Entity, Entity>();
  /** Objects whose update triggers have been called up, and will cover any further change. */
  readonly nextInLine = new Set<Entity>();
  /** Objects whose triggers are running, and whose changes therefore fire none. */
  readonly inTrigger = new Set<Entity>();
  /** Unsaved objects that have been linked to stored ones, and are stored as soon as they are valid. */
  readonly linked = new Set<Entity>();
  /** Those that an earlier request left waiting, and has already reported. */
  readonly linkedEarlier = new Set<Entity>();
  /** The ids of rows that were locked before they were read. */
  readonly locked = new Set<string>();
  readonly jsonHolders = new JsonHolders();
  readonly referrers = new Referrers((shape) => this.known(shape).values());
  /** Counts every change, of whatever type. */
  changeCount = 0;
  /** Counts raw statements, after which any row may be different. */
  rawCount = 0;
  private changes: Changes | undefined;
  private readonly identities = new Map<Shape, Map<string, Entity>>();
  private readonly journals = new Map<Shape, Journal>();

  /** The one object for each row that has been read or saved. */
  known(shape: Shape): Map<string, Entity> {
    let known = this.identities.get(shape);
    if (!known) this.identities.set(shape, (known = new Map<string, Entity>()));
    return known;
  }

  knownShapes(): Shape[] {
    return [...this.identities].flatMap(([shape, known]) => (known.size > 0 ? shape : []));
  }

  journal(shape: Shape): Journal {
    let journal = this.journals.get(shape);
    if (!journal) this.journals.set(shape, (journal = new Journal()));
    return journal;
  }

  /** Tells live collections that the object, or a link of it, has changed. */
  note(entity: Entity): void {
    this.changeCount++;
    this.journals.get(entity.shape)?.note(entity);
  }

  noteRelinking(entity: Entity): void {
    this.note(entity);
    this.journal(entity.shape).relinkings++;
  }

  noteDeletion(entity: Entity): void {
    this.note(entity);
    this.journal(entity.shape).deletions++;
  }

  get pending(): Changes {
    return (this.changes ??= new Changes());
  }

  get hasPending(): boolean {
    return this.changes !== undefined;
  }

  takePending(): Changes {
    const changes = this.pending;
    this.changes = undefined;
    return changes;
  }

  update(entity: Entity, slot: number): void {
    const { inserts, updates, repointed } = this.pending;
    const { fields, ends } = entity.shape;
    const end = slot < fields.length ? undefined : ends[slot - fields.length];
    if (end) this.noteRelinking(entity);
    else this.note(entity);
    if (inserts.has(entity)) return;
    updates.set(entity, (updates.get(entity) ?? new Set<number>()).add(slot));
    if (end) repointed.add(end.target);
  }

  link(end: End, owner: Entity, partner: Entity, linked: boolean): void {
    if (end.relationship.origin !== 'declared') {
      this.link(end.inverse, partner, owner, linked);
      return;
    }
    const { links } = this.pending;
    const changes = links.get(end) ?? new Map<string, LinkChange>();
    links.set(end, changes.set(owner.id + partner.id, { owner, partner, linked }));
    this.note(owner);
    this.note(partner);
  }
}
