import {
  type App,
  type AppFunction,
  type Attribute,
  entryPoints,
  expected,
  isToMany,
  linkStorage,
  type LinkStorage,
  memberSlots,
  type ObjectType,
  type Relationship,
  type TriggerEvent,
} from '../../model/index.ts';

/** An attribute, and where an object keeps its value. */
export interface Field extends Attribute {
  readonly slot: number;
}

/** One end of a relationship, and where an object keeps its links. */
export class End {
  readonly name: string;
  readonly toMany: boolean;
  readonly stored: boolean;
  readonly storage: LinkStorage;
  /** Whether this end refers to its partner, as a foreign key does. Any other end lists partners. */
  readonly refers: boolean;

  constructor(
    readonly relationship: Relationship,
    readonly owner: Shape,
    readonly slot: number,
    private readonly shapes: Shapes,
  ) {
    this.name = relationship.name;
    this.toMany = isToMany(relationship);
    this.stored = relationship.stored;
    this.storage = linkStorage(relationship);
    this.refers = this.storage.kind === 'own-column';
  }

  get target(): Shape {
    return this.shapes.get(this.relationship.target);
  }

  get inverse(): End {
    return this.target.end(this.relationship.inverse);
  }
}

/** The metadata of an object type: the slot of each member, its triggers and its restrictions. */
export class Shape {
  readonly name: string;
  readonly persistent: boolean;
  readonly fields: readonly Field[];
  readonly ends: readonly End[];
  /** The ends that have a column in this object's table. */
  readonly foreignKeys: readonly End[];
  readonly triggers: Partial<Record<TriggerEvent, AppFunction>> = {};
  /** By role: the functions of its `@Restrict`s. */
  readonly restrictions = new Map<string, AppFunction[]>();
  private readonly slots: ReadonlyMap<string, number>;

  constructor(
    readonly type: ObjectType,
    private readonly shapes: Shapes,
  ) {
    this.name = type.name;
    this.persistent = type.persistent;
    this.slots = memberSlots(type);
    this.fields = type.attributes.map((attribute, slot) => ({ ...attribute, slot }));
    this.ends = type.relationships.map(
      (relationship, index) => new End(relationship, this, this.fields.length + index, shapes),
    );
    this.foreignKeys = this.ends.filter((end) => end.stored && end.refers);
  }

  get hasUpdateTriggers(): boolean {
    return this.triggers.beforeUpdate !== undefined || this.triggers.afterUpdate !== undefined;
  }

  /** `@RolesAllowed` applies to the app's roles. API calls and jobs have none, and may do anything. */
  accessOf(role: string): 'none' | 'r' | 'rw' {
    const { rolesAllowed } = this.type;
    if (rolesAllowed.length === 0) return 'rw';
    const granted = rolesAllowed.filter((each) => each.role === role);
    if (granted.length > 0) return granted.some(({ access }) => access === 'rw') ? 'rw' : 'r';
    return this.shapes.all().some(({ type }) => type.role === role) ? 'none' : 'rw';
  }

  findField(name: string): Field | undefined {
    return this.fields[this.slots.get(name) ?? -1];
  }

  findEnd(name: string): End | undefined {
    return this.ends[(this.slots.get(name) ?? -1) - this.fields.length];
  }

  field(name: string): Field {
    return this.findField(name) ?? expected<Field>(undefined, `${this.name}.${name}`);
  }

  end(name: string): End {
    return this.findEnd(name) ?? expected<End>(undefined, `${this.name}.${name}`);
  }
}

export class Shapes {
  private readonly byName: ReadonlyMap<string, Shape>;

  constructor(app: App) {
    this.byName = new Map(app.model.objects.map((type) => [type.name, new Shape(type, this)]));
    for (const trigger of entryPoints(app, 'trigger')) {
      this.get(trigger.object).triggers[trigger.event] = trigger.function;
    }
    for (const { object, role, function: selecting } of entryPoints(app, 'restriction')) {
      const { restrictions } = this.get(object);
      restrictions.set(role, [...(restrictions.get(role) ?? []), selecting]);
    }
  }

  find(name: string): Shape | undefined {
    return this.byName.get(name);
  }

  get(name: string): Shape {
    return expected(this.byName.get(name), name);
  }

  all(): Shape[] {
    return [...this.byName.values()];
  }
}
