import type { Entity } from '../entities/entity.ts';
import type { UndoLog } from '../undo-log.ts';
import type { JsonObject } from '../values/json.ts';

export interface Holder {
  readonly entity: Entity;
  readonly slot: number;
}

/** It no longer applies once the attribute has a value other than `root`. */
interface Holding extends Holder {
  readonly root: unknown;
}

/** Knows which stored attributes a JSON object is part of, so that `jsonPut` on it is stored. */
export class JsonHolders {
  private readonly holders = new WeakMap<JsonObject, Holding[]>();

  constructor(private readonly undo: UndoLog) {}

  of(object: JsonObject): readonly Holding[] {
    const holdings = this.holders.get(object) ?? [];
    return holdings.filter(({ entity, slot, root }) => entity.values[slot] === root);
  }

  /** Notes that the value, and every object inside it, is part of the attribute as it now is. */
  add(value: unknown, holder: Holder): void {
    const holding = { root: holder.entity.values[holder.slot], ...holder };
    const pending = [value];
    for (const part of pending) {
      if (Array.isArray(part)) {
        for (const element of part) pending.push(element);
      } else if (part instanceof Map) {
        const object = part as JsonObject;
        const known = this.of(object);
        if (known.some(({ entity, slot }) => entity === holder.entity && slot === holder.slot))
          continue;
        const former = this.holders.get(object) ?? [];
        this.undo.steps?.push(() => this.holders.set(object, former));
        this.holders.set(object, [...known, holding]);
        for (const member of object.values()) pending.push(member);
      }
    }
  }
}
