/** Chooses the object that a row means, among the stored ones and those that its batch will write. */
import { idColumn } from '../../../model/index.ts';
import { foreignKeyOf } from '../../../runtime/index.ts';
import { storedName } from '../../columns.ts';
import type { ObjectMapping } from '../../object-mapping.ts';
import { type Entry, isGood, type NewObject } from '../entry.ts';
import type { Hit, Keys, ObjectIndex, Search, ValueColumn } from './object-index.ts';
import { Spellings } from './spellings.ts';

/** An object that the batch will write: that of a row, or a missing one that is to be made. */
export type Planned = { readonly id: string; readonly entry: Entry } | NewObject;

export interface Choice {
  readonly id: string;
  readonly label: Keys['label'];
  readonly isExact: boolean;
  readonly planned?: Planned;
}

type Candidate = Omit<Hit, 'isNew'> & { readonly planned?: Planned };

const uuid = { kind: 'uuid' } as const;

export class Finder {
  readonly spellings: Spellings;
  /** By loose key. */
  private readonly planned = new Map<string, (Candidate & Keys & { planned: Planned })[]>();

  constructor(readonly index: ObjectIndex) {
    this.spellings = new Spellings(index);
  }

  /** The batch is over, and these of its objects may have been written. */
  async catchUp(ids: readonly string[]): Promise<void> {
    this.planned.clear();
    await this.index.add(ids);
  }

  expect(planned: Planned, { exact, loose, label }: Keys): void {
    const alike = this.planned.get(loose) ?? [];
    alike.push({ id: planned.id, exact, loose, label, planned });
    this.planned.set(loose, alike);
  }

  /** It does nothing unless the mapping has all that the index goes by. */
  async expectAll(objects: readonly Planned[], mapping: ObjectMapping): Promise<void> {
    const at = (position: number) => objects.map(({ entry }) => entry.values[position]);
    const available: ValueColumn[] = [
      { name: idColumn, type: uuid, values: objects.map(({ id }) => id) },
      ...mapping.fields.map(({ field, position }) => ({
        name: storedName({ kind: 'field', through: [], field }),
        type: field.type,
        values: at(position),
      })),
      ...mapping.links.map(({ end, position }) => ({
        name: foreignKeyOf(end),
        type: uuid,
        values: at(position),
      })),
    ];
    const needed = new Set(
      this.index.attributes.map((attribute) => {
        const [first] = attribute.through;
        return first ? foreignKeyOf(first) : storedName(attribute);
      }),
    );
    const columns = available.filter(({ name }) => needed.has(name));
    if (objects.length === 0 || columns.length < needed.size) return;
    for (const [place, keys] of (await this.index.keysFor(columns)).entries()) {
      if (objects[place]) this.expect(objects[place], keys);
    }
  }

  /**
   * The best that fit, of which there should be one. An object that was stored outranks one of the
   * file, and an exact value a loose one. A row is its own partner only if nothing else fits.
   */
  choose({ exact, loose, same, alike }: Search, seeker: Entry): Choice[] {
    const planned = (this.planned.get(loose) ?? []).filter(
      ({ planned: each }) =>
        'mapping' in each || (isGood(each.entry) && each.entry.row.line <= seeker.row.line),
    );
    const others = planned.filter((each) => each.planned.entry !== seeker);
    const hasExactKey = (each: Keys) => each.exact === exact;
    const own = planned.filter((each) => each.planned.entry === seeker);
    const ranks: [candidates: readonly Candidate[], isExact: boolean][] = [
      [same?.filter(({ isNew }) => !isNew) ?? [], true],
      [[...(same ?? []), ...others.filter(hasExactKey)], true],
      [[...(alike ?? []), ...others], false],
      [own, own.some(hasExactKey)],
    ];
    const [best = [], isExact = false] = ranks.find(([{ length }]) => length > 0) ?? [];
    return [...new Map(best.map((each) => [each.id, { isExact, ...each }])).values()];
  }
}
