import type { Entity } from '../entities/entity.ts';
import type { End, Shape } from '../entities/shape.ts';
import type { LinkChange } from '../sql/write-statements.ts';
import type { UndoLog } from '../undo-log.ts';
import { ChangeSet } from './change-set.ts';
import { ImplicitSaves } from './implicit-saves.ts';
import { Journal } from './journal.ts';
import { JsonHolders } from './json-holders.ts';
import { Referrers } from './referrers.ts';
import { TriggerQueue } from './trigger-queue.ts';
import { UndoPoints } from './undo-points.ts';

const shortestLoop = 4;
const rememberedLoops = 4;

/** What one transaction knows of the stored objects, and what it has done to them. */
export class UnitOfWork {
  readonly triggers: TriggerQueue;
  readonly undoPoints: UndoPoints;
  readonly implicitSaves: ImplicitSaves;
  readonly jsonHolders: JsonHolders;
  readonly referrers: Referrers;
  /** The ids of rows that were locked before they were read. */
  readonly locked = new Set<string>();
  /** The ids of the objects that have been deleted, and not saved again. */
  readonly deleted = new Set<string>();
  /** Whether a savepoint has rolled back a flush, so that its changes are pending again. */
  flushWasUndone = false;
  /** The latest `_tstamp_` among the rows that have been read. */
  latestStamp = '';
  /** Counts every change, of whatever type. */
  changeCount = 0;
  /** Counts raw statements, after which any row may be different. */
  rawCount = 0;
  /** Counts the statements that may have changed rows by way of the app's SQL functions and triggers. */
  sideEffectCount = 0;
  /** The elements of the latest loops, the latest first. Their queries are predicted from these. */
  readonly loops: (readonly unknown[])[] = [];
  changes: ChangeSet | undefined;
  private readonly identityMaps = new Map<Shape, Map<string, Entity>>();
  private readonly journals = new Map<Shape, Journal>();

  constructor(private readonly undo: UndoLog) {
    this.triggers = new TriggerQueue(undo);
    this.undoPoints = new UndoPoints(undo);
    this.implicitSaves = new ImplicitSaves(undo);
    this.jsonHolders = new JsonHolders(undo);
    this.referrers = new Referrers(undo, (shape) => this.identityMap(shape).values());
  }

  /** The one object for each row that has been read or saved. */
  identityMap(shape: Shape): Map<string, Entity> {
    let byId = this.identityMaps.get(shape);
    if (!byId) this.identityMaps.set(shape, (byId = new Map<string, Entity>()));
    return byId;
  }

  /** Undoing this forgets the object, since the row that it was read from may be undone too. */
  remember(entity: Entity): void {
    this.undo.steps?.push(() => (entity.stored = false));
    this.undo.set(this.identityMap(entity.shape), entity.id, entity);
  }

  /** Makes an object unsaved, because its row is gone or is about to go. */
  forget(entity: Entity): void {
    this.undo.delete(this.identityMap(entity.shape), entity.id);
    this.undo.add(this.deleted, entity.id);
    this.undo.assign(entity, 'stored', false);
  }

  /** Lets go of objects that have been flushed, and that the program can no longer reach. */
  evict(shape: Shape, ids: readonly string[]): void {
    if (this.undo.steps) return;
    const identityMap = this.identityMap(shape);
    for (const id of ids) identityMap.delete(id);
    this.journals.get(shape)?.clear();
  }

  loadedShapes(): Shape[] {
    return [...this.identityMaps].flatMap(([shape, byId]) => (byId.size > 0 ? shape : []));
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

  noteLoop(elements: readonly unknown[]): void {
    if (elements.length < shortestLoop) return;
    if (this.loops.unshift(elements) > rememberedLoops) this.loops.pop();
  }

  get pending(): ChangeSet {
    if (!this.changes) this.undo.assign(this, 'changes', new ChangeSet());
    return this.changes as ChangeSet;
  }

  get hasPending(): boolean {
    return this.changes !== undefined;
  }

  takePending(): ChangeSet {
    const changes = this.pending;
    this.undo.assign(this, 'changes', undefined);
    return changes;
  }

  insert(entity: Entity): void {
    const { undo } = this;
    entity.stored = true;
    this.remember(entity);
    if (undo.remove(this.deleted, entity.id)) this.dropLinkChanges(entity);
    undo.assign(entity, 'version', null);
    undo.add(this.pending.inserts, entity);
    this.pending.noteWrite(entity.shape);
    this.referrers.add(entity);
    this.noteRelinking(entity);
  }

  update(entity: Entity, slot: number): void {
    const { inserts, updates, repointed } = this.pending;
    const { fields, ends } = entity.shape;
    const end = slot < fields.length ? undefined : ends[slot - fields.length];
    if (end) this.noteRelinking(entity);
    else this.note(entity);
    if (inserts.has(entity)) return;
    this.pending.noteWrite(entity.shape).add(slot);
    let slots = updates.get(entity);
    if (!slots) this.undo.set(updates, entity, (slots = new Set<number>()));
    this.undo.add(slots, slot);
    if (end) repointed.add(end.target);
  }

  /** Gives a function that drops the object's later updates, unless there has been a flush since. */
  updatesFromNow(entity: Entity): () => void {
    const changes = this.pending;
    const earlier = changes.updates.get(entity);
    const slots = earlier && new Set(earlier);
    return () => {
      if (this.changes !== changes) return;
      if (slots) this.undo.set(changes.updates, entity, new Set(slots));
      else this.undo.delete(changes.updates, entity);
    };
  }

  delete(entity: Entity): void {
    const { inserts, updates, deletes } = this.pending;
    if (!this.undo.remove(inserts, entity)) this.undo.add(deletes, entity);
    this.undo.delete(updates, entity);
    this.forget(entity);
    this.note(entity);
    this.journal(entity.shape).deletions++;
  }

  link(end: End, owner: Entity, partner: Entity, linked: boolean): void {
    if (end.relationship.origin !== 'declared') {
      this.link(end.inverse, partner, owner, linked);
      return;
    }
    const { links } = this.pending;
    const changes = links.get(end) ?? new Map<string, LinkChange>();
    this.undo.set(links, end, changes);
    this.undo.set(changes, owner.id + partner.id, { owner, partner, linked });
    this.note(owner);
    this.note(partner);
  }

  /** A deleted object's links went with it, and must not be written now that it is saved again. */
  private dropLinkChanges(entity: Entity): void {
    for (const changes of this.pending.links.values()) {
      for (const [key, { owner, partner }] of changes)
        if (owner === entity || partner === entity) this.undo.delete(changes, key);
    }
  }
}
