/** Works out which tables get rows, how each column is filled, and in which order. */
import type { ClientBase } from 'pg';
import {
  columnName,
  createdColumn,
  expected,
  idColumn,
  linkStorage,
  type Model,
  type ObjectType,
  qualifiedName,
  type Relationship,
  tableName,
} from '../model/index.ts';
import { attributeColumn } from './attribute-column.ts';
import { type ColumnFacts, type Constraint, readTables } from './catalogue.ts';
import type { Column } from './column.ts';
import { linkColumn, type Partners, partnersOf } from './links.ts';
import { hashOf, Random } from './random.ts';

export interface SeedOptions {
  /** For each object that is not a role or a view. */
  readonly rows: number;
  /** For each role object. */
  readonly roleRows: number;
  readonly seed: number;
  /** What the dates lie around, in milliseconds since 1970. */
  readonly now: number;
  /**
   * For rows that the app's code is to be tested on, and that must therefore surprise it as little
   * as can be: every row is linked to, and a table that already has rows gets no more.
   */
  readonly forTests?: boolean;
}

export interface TablePlan {
  readonly object: ObjectType;
  /** Qualified and quoted. */
  readonly name: string;
  readonly count: number;
  readonly idOf: (row: number) => string;
  readonly stampOf: (row: number) => string;
  readonly columns: readonly Column[];
  readonly constraints: readonly Constraint[];
  readonly manyToMany: readonly LinkTablePlan[];
}

export interface LinkTablePlan {
  readonly name: string;
  /** The row's own, and then its partner's. */
  readonly columns: readonly [string, string];
  readonly partnersOf: (row: number) => string[];
}

const day = 86_400_000;

/** Of existing rows, only the oldest are linked to. */
const maxExistingPartners = 10_000;

/** Every id starts with `5eed`, and ends in the row's number, so that they rise with it. */
export function madeUpIds(object: string, seed: number): (row: number) => string {
  const start = `5eed${new Random(hashOf(`${object} ${seed}`), seed).uuid().slice(4, 28)}`;
  return (row) => start + (row + 1).toString(16).padStart(8, '0');
}

export async function planTables(
  client: ClientBase,
  schema: string,
  model: Model,
  { rows, roleRows, seed, now, forTests = false }: SeedOptions,
  note: (text: string) => void,
): Promise<TablePlan[]> {
  const tables = await readTables(client, schema);
  const partners = new Map<string, Partners>();
  const objects = model.objects.filter(({ persistent }) => persistent);
  for (const { name, role, builtIn } of objects) {
    const isTable = tables.has(tableName(name)) && !builtIn;
    const isRole = role !== undefined;
    const idOf = madeUpIds(name, seed);
    const wanted = isTable ? (isRole ? roleRows : rows) : 0;
    const table = qualifiedName(schema, tableName(name));
    const existing =
      isTable && (isRole || forTests) ? await otherIds(client, table, idOf, wanted) : [];
    const count = isRole || existing.length === 0 ? wanted : 0;
    partners.set(name, { isRole, count, idOf, existing, inTurn: forTests });
  }
  const partnersFor = (object: string) => expected(partners.get(object), object);

  function linkTableOf(end: Relationship): LinkTablePlan | [] {
    const storage = linkStorage(end);
    if (!end.stored || storage.kind !== 'link-table' || !tables.has(storage.table)) return [];
    const target = partnersFor(end.target);
    // One end makes the links: that with more rows, so that all of them get some.
    const lead = partnersFor(end.owner).count - target.count;
    if (lead < 0 || (lead === 0 && end.origin !== 'declared')) return [];
    return {
      name: qualifiedName(schema, storage.table),
      columns: [storage.ownColumn, storage.targetColumn],
      partnersOf: partnersOf(end, target, seed),
    };
  }

  return objects.flatMap((object): TablePlan | [] => {
    const { count, idOf } = partnersFor(object.name);
    const table = tables.get(tableName(object.name));
    if (!table || count === 0) return [];
    const filling = (name: string, fill: (facts: ColumnFacts) => Column) =>
      table.columns.filter((facts) => facts.name === name).map(fill);
    const fixed = (draw: Column['draw']) => (facts: ColumnFacts) => ({
      ...facts,
      subject: `${object.name}.${facts.name}`,
      stream: 0,
      optional: false,
      draw,
    });
    const stampOf = (row: number) => new Date(now - day + row).toISOString().slice(0, -1);
    const columns = [
      ...filling(idColumn, fixed(idOf)),
      ...filling(createdColumn, fixed(stampOf)),
      ...object.attributes.flatMap((attribute) =>
        filling(columnName(attribute), (facts) =>
          attributeColumn({ model, object, attribute, now }, facts, seed, note),
        ),
      ),
      ...object.relationships.flatMap((end) => {
        const storage = linkStorage(end);
        if (!end.stored || storage.kind !== 'own-column') return [];
        return filling(storage.column, (facts) =>
          linkColumn(end, facts, partnersFor(end.target), seed, note),
        );
      }),
    ];
    return {
      object,
      name: qualifiedName(schema, tableName(object.name)),
      count,
      idOf,
      stampOf,
      columns,
      constraints: table.constraints,
      manyToMany: object.relationships.flatMap(linkTableOf),
    };
  });
}

async function otherIds(
  client: ClientBase,
  table: string,
  idOf: Partners['idOf'],
  count: number,
): Promise<string[]> {
  const { rows } = await client.query<{ id: string }>(
    `SELECT ${idColumn} AS id FROM ${table} WHERE ${idColumn} NOT BETWEEN $1 AND $2
     ORDER BY ${createdColumn}, ${idColumn} LIMIT ${maxExistingPartners}`,
    [idOf(0), idOf(count - 1)],
  );
  return rows.map(({ id }) => id);
}

/**
 * Each table comes after those that it refers to, and tables that refer to one another are in one
 * group. A table reaches more tables than any that it refers to, unless they reach the same ones.
 */
export function inOrderOfWriting(tables: readonly TablePlan[]): TablePlan[][] {
  const byObject = new Map(tables.map((table) => [table.object.name, table]));
  const groups = new Map<string, { reach: number; tables: TablePlan[] }>();
  for (const table of tables) {
    const reached = new Set([table.object.name]);
    for (const name of reached) {
      for (const end of byObject.get(name)?.object.relationships ?? [])
        if (linkStorage(end).kind === 'own-column') reached.add(end.target);
    }
    const key = [...reached].sort().join();
    groups.set(key, { reach: reached.size, tables: [...(groups.get(key)?.tables ?? []), table] });
  }
  return [...groups.values()].sort((a, b) => a.reach - b.reach).map((group) => group.tables);
}
