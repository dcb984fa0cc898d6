/** The quick way to add rows: straight into their tables, through COPY. */
import { columnName, columnType, createdColumn, idColumn, quoteName } from '../../model/index.ts';
import { type Context, foreignKeyOf, reserveStamps } from '../../runtime/index.ts';
import { allParts, givenId, isPresent, type Part, type Values } from '../parts.ts';
import { CopyData } from './copy-data.ts';
import { copyIn } from './copy-stream.ts';
import type { Entry, Writer } from './entry.ts';
import { OrderedIds } from './ordered-ids.ts';

const uuid = { kind: 'uuid' } as const;

function columnsOf({ fields, links, related }: Part): { name: string; type: string }[] {
  return [
    { name: idColumn, type: 'uuid' },
    // Its default would be the same for the whole transaction, and the rows would lose their order.
    { name: createdColumn, type: columnType({ kind: 'datetime' }) },
    ...fields.map(({ field }) => ({ name: columnName(field), type: columnType(field.type) })),
    ...[...links, ...related].map(({ end }) => ({ name: foreignKeyOf(end), type: 'uuid' })),
  ];
}

/** Whether no trigger has to run, and each table has the very types that the binary format assumes. */
export async function canCopy(x: Context, root: Part): Promise<boolean> {
  const client = await x.session.begin();
  for (const part of allParts(root)) {
    const { beforeCreate, afterCreate } = part.shape.triggers;
    if (beforeCreate || afterCreate || part.related.some(({ end }) => !end.refers)) return false;
    const { rows } = await client.query<{ name: string; type: string }>(
      'SELECT attname AS name, format_type(atttypid, NULL) AS type FROM pg_attribute WHERE attrelid = $1::regclass',
      [x.runtime.table(part.shape).name],
    );
    const types = new Map(rows.map(({ name, type }) => [name, type]));
    if (columnsOf(part).some(({ name, type }) => types.get(name) !== type)) return false;
  }
  return true;
}

/** One batch's rows for one table, and those of the tables that it refers to. */
interface Load {
  readonly part: Part;
  readonly data: CopyData;
  readonly related: readonly Load[];
}

function encoder(root: Part): (entries: readonly Entry[]) => Load {
  const ids = new OrderedIds();

  function add(
    { part, data, related }: Load,
    values: Values,
    stamp: number,
    offset: number,
  ): number {
    const { fields, links } = part;
    data.startRow(2 + fields.length + links.length + related.length);
    const idPlace = data.id(givenId(part, values), ids);
    data.timestamp(stamp, offset);
    for (const { field, position } of fields) data.value(values[position] ?? null, field.type);
    for (const { position } of links) data.value(values[position] ?? null, uuid);
    for (const inner of related) {
      if (isPresent(inner.part, values)) data.idFrom(inner.data, add(inner, values, stamp, offset));
      else data.value(null, uuid);
    }
    return idPlace;
  }

  return (entries) => {
    const loadOf = (part: Part): Load => ({
      part,
      data: new CopyData(entries.length * (40 + 20 * part.positions.length)),
      related: part.related.map((each) => loadOf(each.part)),
    });
    const load = loadOf(root);
    const first = reserveStamps(entries.length);
    const [stamp, offset] = [Math.floor(first / 1000), first % 1000];
    entries.forEach(({ values }, index) => add(load, values, stamp, offset + index));
    return load;
  };
}

function targetOf(x: Context, part: Part): string {
  const names = columnsOf(part).map(({ name }) => quoteName(name));
  return `${x.runtime.table(part.shape).name} (${names.join(', ')})`;
}

/** Writes each batch by a COPY of its own into each table. */
export function copyWriter(x: Context, root: Part): Writer {
  const encode = encoder(root);
  async function copy({ part, data, related }: Load): Promise<void> {
    for (const inner of related) await copy(inner);
    if (data.rows === 0) return;
    await copyIn(await x.session.begin(), targetOf(x, part), (send) => send(data.written));
  }
  return (entries) => {
    const load = encode(entries);
    return () => copy(load);
  };
}

/** Gives `work` a writer whose batches all go into one COPY. The part must have no related ones. */
export async function inOneCopy<T>(
  x: Context,
  part: Part,
  work: (writer: Writer) => Promise<T>,
): Promise<T> {
  const encode = encoder(part);
  return copyIn(await x.session.begin(), targetOf(x, part), (send) =>
    work((entries) => {
      const { data } = encode(entries);
      return () => send(data.written);
    }),
  );
}
