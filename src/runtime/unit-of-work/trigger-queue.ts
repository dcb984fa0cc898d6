import type { TriggerEvent } from '../../model/index.ts';
import type { Entity } from '../entities/entity.ts';
import type { UndoLog } from '../undo-log.ts';

/** An update whose triggers have yet to run. */
export interface DueUpdate {
  /** A copy of the object, from before the first of the changes. */
  readonly before: Entity;
  /** Takes the changes out of what is to be written, unless they have been written already. */
  readonly cancel: () => void;
}

/** Knows which triggers are running, and which objects' update triggers are due. */
export class TriggerQueue {
  readonly due = new Map<Entity, DueUpdate & { readonly position: number }>();
  /** Innermost last. */
  private readonly running: { readonly entity: Entity; readonly event: TriggerEvent }[] = [];
  /** The objects of `due` in the order of their changes. One may stand here several times. */
  private readonly changed: Entity[] = [];
  /** A change is listed again if the entry that it would repeat is before this. */
  private lastPosition = 0;
  /** How far the current scope has got in `changed`. */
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

  noteChange(entity: Entity, describe: () => DueUpdate): void {
    const { changed, due } = this;
    if (!due.has(entity)) this.undo.set(due, entity, { position: changed.length, ...describe() });
    else if (changed.length > this.lastPosition && changed.at(-1) === entity) return;
    changed.push(entity);
  }

  /** A position that every later change comes after. */
  position(): number {
    return (this.lastPosition = this.changed.length);
  }

  /** The next object that is due in the current scope. */
  next(): Entity | undefined {
    while (this.cursor < this.changed.length) {
      const entity = this.dueAt(this.cursor++);
      if (entity) return entity;
    }
    return undefined;
  }

  /** The objects that are due and have been changed since a position. */
  since(position: number): Entity[] {
    const entities = this.changed.slice(position).map((_, offset) => this.dueAt(position + offset));
    return [...new Set(entities)].filter((entity) => entity !== undefined);
  }

  /**
   * Until the function that this gives is called, `next` passes over what was changed earlier. So
   * a save or an update runs the triggers of what it changes itself, and of nothing else.
   */
  openScope(): () => void {
    const { cursor } = this;
    const start = (this.cursor = this.position());
    return () => {
      this.cursor = cursor;
      this.changed.length = this.lastPosition = start;
    };
  }

  /** Undefined if the triggers for that change have already run. */
  private dueAt(position: number): Entity | undefined {
    const entity = this.changed[position] as Entity;
    return (this.due.get(entity)?.position ?? Infinity) <= position ? entity : undefined;
  }
}
