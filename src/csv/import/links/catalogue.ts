/** All that one import knows of the objects that its rows may refer to. */
import { idColumn } from '../../../model/index.ts';
import type { Context, Shape } from '../../../runtime/index.ts';
import { type Destination, pathOf } from '../../columns.ts';
import type { ObjectMapping } from '../../object-mapping.ts';
import type { Table } from '../../parser/table.ts';
import { OrderedIds } from '../ordered-ids.ts';
import { type FileIndex, fileIndex } from './file-index.ts';
import { Finder, type Planned } from './finder.ts';
import { ObjectIndex } from './object-index.ts';

export class Catalogue {
  readonly ids = new OrderedIds();
  /** How many missing objects have been made, by the name of their type. */
  readonly created: Record<string, number> = {};
  private readonly finders: { shape: Shape; paths: string; finder: Finder }[] = [];
  private readonly fileIndexes = new Map<number, FileIndex>();
  private readonly planned = new Map<Shape, Planned[]>();

  constructor(
    private readonly context: Context,
    private readonly table: Table,
  ) {}

  /** Columns that go by the same attributes share one, so that they make a missing object once. */
  async finder(shape: Shape, attributes: readonly Destination[]): Promise<Finder> {
    const paths = attributes.map(pathOf).join();
    const known = this.finders.find((each) => each.shape === shape && each.paths === paths);
    if (known) return known.finder;
    const index = await ObjectIndex.create(this.context, shape, attributes, this.finders.length);
    const finder = new Finder(index);
    this.finders.push({ shape, paths, finder });
    return finder;
  }

  fileIndex(position: number): FileIndex {
    const index = this.fileIndexes.get(position) ?? fileIndex(this.context, this.table, position);
    this.fileIndexes.set(position, index);
    return index;
  }

  /** Makes objects of the batch known to every finder of their type, but one that `knows` them. */
  async expect(objects: readonly Planned[], mapping: ObjectMapping, knows?: Finder): Promise<void> {
    const finders = this.finders.filter(({ shape }) => shape === mapping.shape);
    if (finders.length === 0 || objects.length === 0) return;
    this.planned.set(mapping.shape, [...(this.planned.get(mapping.shape) ?? []), ...objects]);
    for (const { finder } of finders)
      if (finder !== knows) await finder.expectAll(objects, mapping);
  }

  /** Learns from the database which objects of the last batch were written, and with what values. */
  async catchUp(): Promise<void> {
    for (const [shape, objects] of this.planned) {
      const ids = objects.map((each) =>
        'mapping' in each ? each.id : (each.entry.existing ?? each.id),
      );
      for (const each of this.finders) if (each.shape === shape) await each.finder.catchUp(ids);
      const made = objects.filter((each) => 'mapping' in each).map(({ id }) => id);
      const { size } = await storedIds(this.context, shape, made);
      if (size > 0) this.created[shape.name] = (this.created[shape.name] ?? 0) + size;
    }
    this.planned.clear();
  }
}

/** Those of the ids that an object has. */
export async function storedIds(
  context: Context,
  shape: Shape,
  ids: readonly string[],
): Promise<Set<string>> {
  if (ids.length === 0) return new Set();
  const client = await context.session.begin();
  const { rows } = await client.query<{ id: string }>(
    `SELECT ${idColumn} AS id FROM ${context.runtime.tables.of(shape).source} t WHERE ${idColumn} = ANY($1::uuid[])`,
    [[...new Set(ids)]],
  );
  return new Set(rows.map(({ id }) => id));
}
