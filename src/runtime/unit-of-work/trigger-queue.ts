import type { TriggerEvent } from '../../model/index.ts';
import type { Entity, Slot } from '../entities/entity.ts';
import type { End } from '../entities/shape.ts';
import type { LinkChange } from '../sql/write-statements.ts';
import type { UndoLog } from '../undo-log.ts';
import type { UndoPoint } from './undo-points.ts';

/** A place in the queue, and the state of memory at that time if it has been recorded. */
export interface Moment {
  readonly position: number;
  readonly undoPoint: UndoPoint | undefined;
}

/** An object's state before a change. It gets one at its first change, and at its first in each `try`. */
export interface Checkpoint extends Moment {
  /** Has copies of the JSON values, which the program changes in place. */
  readonly copy: Entity;
  /** Has those JSON values themselves. */
  readonly values: readonly Slot[];
  /** Takes the later changes out of what is to be written, unless they have been written already. */
  readonly cancel: () => void;
}

export interface QueuedLink extends LinkChange {
  readonly end: End;
}

/** The changes to undo when an update is refused. */
export interface Rollback {
  readonly position: number;
  /** Both are in the order of undoing, the latest first. */
  readonly links: readonly QueuedLink[];
  readonly objects: readonly (readonly [Entity, Checkpoint])[];
}

/**
 * Knows which triggers are running, and which objects' update triggers are due. While any are due,
 * it also lists the changes that have no trigger, since a refusal has to undo those too.
 */
export class TriggerQueue {
  /** Each with its checkpoints, the earliest first. */
  readonly due = new Map<Entity, readonly [Checkpoint, ...Checkpoint[]]>();
  /** The ids of the objects whose changes a refusal has undone. */
  readonly reverted = new Set<string>();
  /** Innermost last. */
  private readonly running: { readonly entity: Entity; readonly event: TriggerEvent }[] = [];
  /** In the order in which they were made. An object may stand here several times. */
  private readonly changes: ({ readonly entity: Entity } | QueuedLink | undefined)[] = [];
  /** When the open `try` blocks began. */
  private readonly tryStarts: Moment[] = [];
  /** A change is listed again if the entry that it would repeat is before this. */
  private lastPosition = 0;
  /** How far the current scope has got in `changes`. */
  private cursor = 0;

  constructor(private readonly undo: UndoLog) {}

  enter(entity: Entity, event: TriggerEvent): void {
    this.running.push({ entity, event });
  }

  leave(): void {
    this.running.pop();
  }

  isRunning(entity: Entity): boolean {
    return this.running.some((each) => each.entity === entity);
  }

  isDeleting(entity: Entity): boolean {
    return this.running.some((each) => each.entity === entity && each.event === 'beforeDelete');
  }

  /**
   * Whether a change to the object now is an update of its own. It is not if its own trigger makes
   * it, nor while its `beforeUpdate` runs. An `afterUpdate` that leads back to its object by way of
   * another trigger is run once more, and not for ever.
   */
  firesOnChange(entity: Entity): boolean {
    if (this.running.length === 0) return true;
    if (this.running.at(-1)?.entity === entity) return false;
    const events = this.running.flatMap((each) => (each.entity === entity ? each.event : []));
    return (
      !events.includes('beforeUpdate') && events.filter((each) => each === 'afterUpdate').length < 2
    );
  }

  noteChange(entity: Entity, checkpoint: () => Omit<Checkpoint, 'position'>): void {
    const { changes, due } = this;
    const position = changes.length;
    const earlier = due.get(entity);
    if (!earlier) this.undo.set(due, entity, [{ position, ...checkpoint() }]);
    else if (!this.hasChangedSince(entity, this.tryStart?.position ?? 0))
      this.undo.set(due, entity, [...earlier, { position, ...checkpoint() }]);
    else if (position > this.lastPosition && this.dueAt(position - 1) === entity) return;
    changes.push({ entity });
  }

  noteLink(link: QueuedLink): void {
    if (this.next()) this.changes.push(link);
  }

  /** Gives a position that every change in the block comes after. */
  enterTry(undoPoint: UndoPoint | undefined): number {
    this.tryStarts.push({ position: (this.lastPosition = this.changes.length), undoPoint });
    return this.lastPosition;
  }

  leaveTry(): void {
    this.tryStarts.pop();
  }

  get tryStart(): Moment | undefined {
    return this.tryStarts.at(-1);
  }

  /** The first object that is due in the current scope. */
  next(): Entity | undefined {
    for (; this.cursor < this.changes.length; this.cursor++) {
      const entity = this.dueAt(this.cursor);
      if (entity) return entity;
    }
    return undefined;
  }

  /** Whether the object is due, and has been changed in the `try` block that began at the position. */
  private hasChangedSince(entity: Entity, position: number): boolean {
    return (this.due.get(entity)?.at(-1)?.position ?? -1) >= position;
  }

  /** The objects that are due and have been changed since a position. */
  since(position: number): Entity[] {
    const entities = this.changes.slice(position).map((_, offset) => this.dueAt(position + offset));
    return [...new Set(entities)].filter((entity) => entity !== undefined);
  }

  /**
   * Until the function that this gives is called, `next` passes over what was changed earlier. So
   * a save or an update runs the triggers of what it changes itself, and of nothing else.
   */
  openScope(): () => void {
    const { cursor } = this;
    const start = (this.cursor = this.lastPosition = this.changes.length);
    return () => {
      this.cursor = cursor;
      this.changes.length = this.lastPosition = start;
    };
  }

  /**
   * Whether some object that is due was changed both before and after another. Its triggers then
   * accept changes that the other's refusal would have to undo.
   */
  isInterleaved(): boolean {
    const entities = this.changes
      .slice(this.cursor)
      .flatMap((_, offset) => this.dueAt(this.cursor + offset) ?? []);
    const stretches = entities.filter((entity, index) => entity !== entities[index - 1]);
    return new Set(stretches).size < stretches.length;
  }

  /** Gives a function to call after undoing the triggers that run from now on, which are then due again. */
  rewinder(): () => void {
    const { cursor } = this;
    return () => (this.cursor = cursor);
  }

  /** What has been changed since the object's last checkpoint, and that no trigger has accepted. */
  rollbackFor(refused: Entity): Rollback | undefined {
    const position = this.due.get(refused)?.at(-1)?.position;
    if (position === undefined) return undefined;
    const links: QueuedLink[] = [];
    const objects = new Map<Entity, Checkpoint>();
    for (let index = position; index < this.changes.length; index++) {
      const [change, entity] = [this.changes[index], this.dueAt(index)];
      if (change && 'end' in change) links.push(change);
      if (!entity || objects.has(entity)) continue;
      const checkpoint = this.due.get(entity)?.findLast((each) => each.position <= index);
      if (checkpoint) objects.set(entity, checkpoint);
    }
    return {
      position,
      links: links.reverse(),
      objects: [...objects].sort(([, a], [, b]) => b.position - a.position),
    };
  }

  /** Forgets the changes from a position on, which the undo log is about to undo. Gives their objects. */
  dropFrom(position: number): Entity[] {
    const entities = this.since(position);
    this.changes.fill(undefined, position);
    return entities;
  }

  /** Forgets the changes that have been undone. An object stays due for its earlier ones. */
  finishRollback({ position, objects }: Rollback): void {
    const { changes, due, undo } = this;
    const undoneFrom = new Map<Entity, number>();
    for (const [entity, checkpoint] of objects) {
      const [first, ...rest] =
        due.get(entity)?.filter((each) => each.position < checkpoint.position) ?? [];
      if (first) undo.set(due, entity, [first, ...rest]);
      else undo.delete(due, entity);
      checkpoint.cancel();
      undoneFrom.set(entity, checkpoint.position);
      undo.add(this.reverted, entity.id);
    }
    for (let index = objects.at(-1)?.[1].position ?? position; index < changes.length; index++) {
      const change = changes[index];
      const from = change && ('end' in change ? position : undoneFrom.get(change.entity));
      if (from !== undefined && index >= from) undo.assign(changes, index, undefined);
    }
  }

  /** Undefined if the triggers for that change have already run. */
  private dueAt(position: number): Entity | undefined {
    const change = this.changes[position];
    if (!change || 'end' in change) return undefined;
    const first = this.due.get(change.entity)?.[0];
    return first && first.position <= position ? change.entity : undefined;
  }
}
