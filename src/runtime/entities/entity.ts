import { randomUUID } from 'node:crypto';
import type { MissingSaveKind } from '../../model/index.ts';
import type { UndoLog } from '../undo-log.ts';
import type { BlobContent } from '../values/blob.ts';
import type { Selection } from './collection.ts';
import type { End, Field, Shape } from './shape.ts';
import type { Value } from './value.ts';

/** The partners of an end that lists them. */
export class PartnerList {
  members: Entity[] = [];
  /** Whether the program has put the members in an order of its own, which no row holds. */
  arranged = false;
  /** The members' ids when it last expired. */
  formerOrder: readonly string[] = [];
  /** The members that are stored, and how often they have been counted in place of being loaded. */
  counted: { readonly selection: Selection; times: number } | undefined = undefined;

  /** Until it is complete, it lists only the objects that have been linked in this transaction. */
  constructor(public complete: boolean) {}

  /** The members' ids, as last known. */
  get order(): readonly string[] {
    return this.complete ? this.members.map(({ id }) => id) : this.formerOrder;
  }

  /** Makes the list load again when it is next used. Members that remain keep this order. */
  expire(undo: UndoLog, order = this.order): void {
    undo.assign(this, 'formerOrder', order);
    undo.assign(this, 'complete', false);
  }

  /** Takes the members that the database lists. */
  load(undo: UndoLog, stored: readonly Entity[]): void {
    undo.assign(this, 'members', [...stored, ...this.members.filter((member) => !member.stored)]);
    undo.assign(this, 'complete', true);
    if (this.formerOrder.length > 0) this.sortAs(undo, this.formerOrder);
  }

  /** Members that are not named come last. */
  sortAs(undo: UndoLog, ids: readonly string[]): void {
    undo.keepContents(this.members);
    const ranks = new Map(ids.map((id, rank) => [id, rank]));
    const rankOf = ({ id }: Entity) => ranks.get(id) ?? ids.length;
    this.members.sort((a, b) => rankOf(a) - rankOf(b));
  }
}

/** Objects that were loaded together. A relationship that one of them needs is loaded for all. */
export interface FetchGroup {
  readonly members: readonly Entity[];
  /** The ends that have been loaded for one member alone. */
  readonly loadedAlone: Set<End>;
}

/**
 * An attribute's slot holds its value, or for a blob its content. An end that refers holds its
 * partner, or the id of one that has not been looked up. An end that lists holds a `PartnerList`.
 */
export type Slot = Value | BlobContent | PartnerList;

/** Shared by the objects that come from one place in the program, and that it never saves itself. */
export interface MissingSave {
  readonly kind: MissingSaveKind;
  /** Whether the code that makes them may have more to assign. */
  beingFilled: boolean;
}

/** The row of a file that an object was read from. */
export interface Origin {
  readonly line: number;
  readonly columns: readonly { readonly field: Field; readonly header: string }[];
}

/** An instance of one of the app's object types, stored or not. */
export class Entity {
  values: Slot[];
  /** Whether it has a row, or will have one at the next flush. */
  stored = false;
  /** The row's `_tstamp_`, as text that sorts in the same order. */
  created = '';
  /** The row's `xmin` when it was read. Null if the isolation or a lock makes a check needless. */
  version: string | null = null;
  fetchGroup: FetchGroup | undefined = undefined;
  /** Whether `save()` may overwrite a stored object of the same id, as for the body of a PUT. */
  mayReplace = false;
  /** Whether a query made it from some of a row's columns. It has that row's id, but is unsaved. */
  copied = false;
  /** The stored object that this one is a copy of. Changes go to that one. */
  standsFor: Entity | undefined = undefined;
  /** Set while the object is unsaved, if the program has no `save()` for it. */
  missingSave: MissingSave | undefined = undefined;
  /** Whether the function that made it decides whether to save it, so that no partner's save does. */
  hasOwnSave = false;
  /** For a validator's error to name. It lasts only for the transaction. */
  origin: Origin | undefined = undefined;

  constructor(
    readonly shape: Shape,
    readonly id: string = randomUUID(),
  ) {
    this.values = new Array<Slot>(shape.fields.length + shape.ends.length).fill(null);
  }

  get actual(): Entity {
    return this.standsFor ?? this;
  }

  slot({ slot }: { readonly slot: number }): Slot {
    return this.values[slot] ?? null;
  }

  /** For an end that lists its partners. */
  partnerList(end: End): PartnerList {
    return (this.values[end.slot] ??= new PartnerList(!(this.stored && end.stored))) as PartnerList;
  }

  /** For an end that refers to its partner. */
  reference(end: End): Entity | string | null {
    return this.slot(end) as Entity | string | null;
  }

  referencedId(end: End): string | null {
    const partner = this.reference(end);
    return partner instanceof Entity ? partner.id : partner;
  }

  /** The partners at an end that are in memory and already linked to this object. */
  partnersInMemory(end: End): readonly Entity[] {
    const held = this.slot(end);
    return held instanceof PartnerList ? held.members : held instanceof Entity ? [held] : [];
  }
}
