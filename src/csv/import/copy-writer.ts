/** The quick way to add rows: straight into their tables, through COPY. */
import { columnName, columnType, createdColumn, idColumn, quoteName } from '../../model/index.ts';
import { type Context, foreignKeyOf, reserveStamps } from '../../runtime/index.ts';
import {
  allMappings,
  givenId,
  isPresent,
  type ObjectMapping,
  type Values,
} from '../object-mapping.ts';
import { CopyData } from './copy-data.ts';
import { copyIn } from './copy-stream.ts';
import type { Entry, Writer } from './entry.ts';
import { OrderedIds } from './ordered-ids.ts';

const uuid = { kind: 'uuid' } as const;

function columnsOf({ fields, links, related }: ObjectMapping): { name: string; type: string }[] {
  return [
    { name: idColumn, type: 'uuid' },
    // Its default would be the same for the whole transaction, and the rows would lose their order.
    { name: createdColumn, type: columnType({ kind: 'datetime' }) },
    ...fields.map(({ field }) => ({ name: columnName(field), type: columnType(field.type) })),
    ...[...links, ...related].map(({ end }) => ({ name: foreignKeyOf(end), type: 'uuid' })),
  ];
}

/** Whether no trigger has to run, and each table has the very types that the binary format assumes. */
export async function canCopy(context: Context, root: ObjectMapping): Promise<boolean> {
  const client = await context.session.begin();
  for (const mapping of allMappings(root)) {
    const { beforeCreate, afterCreate } = mapping.shape.triggers;
    if (beforeCreate || afterCreate || mapping.related.some(({ end }) => !end.refers)) return false;
    const { rows } = await client.query<{ name: string; type: string }>(
      'SELECT attname AS name, format_type(atttypid, NULL) AS type FROM pg_attribute WHERE attrelid = $1::regclass',
      [context.tables.of(mapping.shape).name],
    );
    const types = new Map(rows.map(({ name, type }) => [name, type]));
    if (columnsOf(mapping).some(({ name, type }) => types.get(name) !== type)) return false;
  }
  return true;
}

/** One batch's rows for one table, and those of the tables that it refers to. */
interface TableBatch {
  readonly mapping: ObjectMapping;
  readonly data: CopyData;
  readonly related: readonly TableBatch[];
}

function encoder(root: ObjectMapping): (entries: readonly Entry[]) => TableBatch {
  const ids = new OrderedIds();

  function add(
    { mapping, data, related }: TableBatch,
    values: Values,
    stamp: number,
    offset: number,
    id = givenId(mapping, values),
  ): number {
    const { fields, links } = mapping;
    data.startRow(2 + fields.length + links.length + related.length);
    const idPlace = data.id(id, ids);
    data.timestamp(stamp, offset);
    for (const { field, position } of fields) data.value(values[position] ?? null, field.type);
    for (const { position } of links) data.value(values[position] ?? null, uuid);
    for (const inner of related) {
      if (isPresent(inner.mapping, values))
        data.idFrom(inner.data, add(inner, values, stamp, offset));
      else data.value(null, uuid);
    }
    return idPlace;
  }

  return (entries) => {
    const batchOf = (mapping: ObjectMapping): TableBatch => ({
      mapping,
      data: new CopyData(entries.length * (40 + 20 * mapping.positions.length)),
      related: mapping.related.map((each) => batchOf(each.mapping)),
    });
    const batch = batchOf(root);
    const first = reserveStamps(entries.length);
    const [stamp, offset] = [Math.floor(first / 1000), first % 1000];
    entries.forEach(({ values, id }, index) => add(batch, values, stamp, offset + index, id));
    return batch;
  };
}

function targetOf(context: Context, mapping: ObjectMapping): string {
  const names = columnsOf(mapping).map(({ name }) => quoteName(name));
  return `${context.tables.of(mapping.shape).name} (${names.join(', ')})`;
}

/** Writes each batch by a COPY of its own into each table. */
export function copyWriter(context: Context, root: ObjectMapping): Writer {
  const encode = encoder(root);
  async function copy({ mapping, data, related }: TableBatch): Promise<void> {
    for (const inner of related) await copy(inner);
    if (data.rows === 0) return;
    await copyIn(await context.session.begin(), targetOf(context, mapping), (send) =>
      send(data.written),
    );
  }
  return (entries) => {
    const batch = encode(entries);
    return () => copy(batch);
  };
}

/** Gives `work` a writer whose batches all go into one COPY. The mapping must have no related ones. */
export async function inOneCopy<T>(
  context: Context,
  mapping: ObjectMapping,
  work: (writer: Writer) => Promise<T>,
): Promise<T> {
  const encode = encoder(mapping);
  return copyIn(await context.session.begin(), targetOf(context, mapping), (send) =>
    work((entries) => {
      const { data } = encode(entries);
      return () => send(data.written);
    }),
  );
}
