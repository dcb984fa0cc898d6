/**
 * Finds objects by their values. Attributes have no indexes, so this makes one in a temporary
 * table, and the memory that it takes is the database's.
 */
import type pg from 'pg';
import { columnType, idColumn, quoteName, type ScalarType } from '../../../model/index.ts';
import {
  type Context,
  encode,
  foreignKeyOf,
  type Shape,
  type Value,
} from '../../../runtime/index.ts';
import { type Destination, storedName, typeOf } from '../../columns.ts';
import { digest, type Folding, foldingOf } from './keys.ts';

/** `loose` is the same for values that differ only in case, accents and spaces. */
export interface Keys {
  readonly exact: string;
  readonly loose: string;
  /** The values, for messages. */
  readonly label: readonly (string | null)[];
}

export interface Hit {
  readonly id: string;
  readonly label: Keys['label'];
  /** Whether this import wrote it. */
  readonly isNew: boolean;
}

export interface Search extends Keys {
  /** Enough of those that have the exact key to tell one from several, the older ones first. */
  readonly same: readonly Hit[] | null;
  /** Likewise for the loose key. */
  readonly alike: readonly Hit[] | null;
}

/** One column of values that are not in a table. */
export interface ValueColumn {
  readonly name: string;
  readonly type: ScalarType;
  readonly values: readonly (Value | undefined)[];
}

/** An object is listed twice at most: as it was found, and as it was updated. */
const hitsWanted = 3;

const settledKept = 25_000;

export class ObjectIndex {
  /** Searches that found the exact values in an older object, which nothing new can outrank. */
  private readonly settled = new Map<string, Search>();

  private constructor(
    private readonly context: Context,
    private readonly client: pg.ClientBase,
    private readonly shape: Shape,
    readonly attributes: readonly Destination[],
    private readonly table: string,
    private readonly folded: Folding,
  ) {}

  /** It starts with the objects that are stored. */
  static async create(
    context: Context,
    shape: Shape,
    attributes: readonly Destination[],
    serial: number,
  ): Promise<ObjectIndex> {
    const client = await context.session.begin();
    const table = `pg_temp.helium_match_${serial}`;
    const index = new ObjectIndex(
      context,
      client,
      shape,
      attributes,
      table,
      await foldingOf(client),
    );
    // Compiling a search would take longer than running it.
    await client.query(
      `SET LOCAL jit = off;
       CREATE TEMPORARY TABLE ${table} ON COMMIT DROP AS ${index.storedRows(false)};
       CREATE INDEX ON ${table} (loose, exact, "isNew")`,
    );
    return index;
  }

  /** Takes in those of these objects that have been written. */
  async add(ids: readonly string[]): Promise<void> {
    await this.client.query(
      `INSERT INTO ${this.table} ${this.storedRows(true)} WHERE t.${idColumn} = ANY($1::uuid[])`,
      [ids],
    );
  }

  /** Each of `sought` has a value for each attribute. Gives a search for each, in their order. */
  async search(sought: readonly (readonly Value[])[]): Promise<Search[]> {
    const spellings = sought.map((values) =>
      JSON.stringify(this.attributes.map((each, at) => encode(values[at] ?? null, typeOf(each)))),
    );
    const distinct = new Map(spellings.map((spelling, at) => [spelling, sought[at] ?? []]));
    for (const spelling of distinct.keys())
      if (this.settled.has(spelling)) distinct.delete(spelling);
    const searches = await this.query([...distinct.values()]);
    const found = new Map([...distinct.keys()].map((spelling, at) => [spelling, searches[at]]));
    for (const [spelling, search] of found) {
      const isSettled = search?.same?.some(({ isNew }) => !isNew);
      if (search && isSettled && this.settled.size < settledKept)
        this.settled.set(spelling, search);
    }
    return spellings.flatMap((spelling) => found.get(spelling) ?? this.settled.get(spelling) ?? []);
  }

  private async query(sought: readonly (readonly Value[])[]): Promise<Search[]> {
    if (sought.length === 0) return [];
    const columns = this.attributes.map((attribute, at) => ({
      name: `c${at}`,
      type: typeOf(attribute),
      values: sought.map((values) => values[at]),
    }));
    const hits = (condition: string) => `(SELECT json_agg(h) FROM (
      SELECT id, label, "isNew" FROM ${this.table} i WHERE i.loose = s.loose ${condition}
      ORDER BY i.exact, "isNew" LIMIT ${hitsWanted}) h)`;
    const { rows } = await this.client.query<{ search: string }>(
      `WITH s AS MATERIALIZED (
         SELECT ${this.keysOf(columns.map(({ name }) => `t.${name}`))}, _n_ FROM ${unnest(columns)}
       )
       SELECT json_build_object('exact', exact, 'loose', loose, 'label', label,
         'same', ${hits('AND i.exact = s.exact')}, 'alike', ${hits('')})::text AS search
       FROM s ORDER BY _n_`,
      parameters(columns),
    );
    return rows.map(({ search }) => JSON.parse(search) as Search);
  }

  /** The keys that objects will have, which are not yet written. `columns` stand in for their table. */
  async keysFor(columns: readonly ValueColumn[]): Promise<Keys[]> {
    const { rows } = await this.client.query<{ keys: string }>(
      `SELECT to_json(k)::text AS keys FROM (${this.keyedRows(unnest(columns), '_n_')}) k ORDER BY _n_`,
      parameters(columns),
    );
    return rows.map(({ keys }) => JSON.parse(keys) as Keys);
  }

  async labels(limit: number): Promise<Keys['label'][]> {
    const { rows } = await this.client.query<{ label: string }>(
      `SELECT DISTINCT ON (loose) label::text FROM ${this.table} ORDER BY loose LIMIT ${limit}`,
    );
    return rows.map(({ label }) => JSON.parse(label) as Keys['label']);
  }

  private storedRows(isNew: boolean): string {
    const { source } = this.context.runtime.tables.of(this.shape);
    return this.keyedRows(`${source} t`, `t.${idColumn} AS id, ${String(isNew)} AS "isNew"`);
  }

  private keyedRows(source: string, others: string): string {
    const joins: string[] = [];
    const values = this.attributes.map((attribute) => {
      let owner = 't';
      for (const end of attribute.through) {
        const alias = `j${joins.length}`;
        const target = this.context.runtime.tables.of(end.target).source;
        joins.push(
          `LEFT JOIN ${target} ${alias} ON ${alias}.${idColumn} = ${owner}.${quoteName(foreignKeyOf(end))}`,
        );
        owner = alias;
      }
      return `${owner}.${quoteName(storedName(attribute))}`;
    });
    return `SELECT ${this.keysOf(values)}, ${others} FROM ${source} ${joins.join(' ')}`;
  }

  private keysOf(values: readonly string[]): string {
    const kinds = this.attributes.map((attribute) => typeOf(attribute).kind);
    const loose = values.map((value, at) =>
      kinds[at] === 'string' || kinds[at] === 'enum' ? this.folded(value) : value,
    );
    const label = values.map((value) => `left(${value}::text, 200)`);
    return `${digest(values)} AS exact, ${digest(loose)} AS loose, json_build_array(${label.join(', ')}) AS label`;
  }
}

function unnest(columns: readonly ValueColumn[]): string {
  const arrays = columns.map(({ type }, at) => `$${at + 1}::${columnType(type)}[]`);
  const names = columns.map(({ name }) => quoteName(name));
  return `unnest(${arrays.join(', ')}) WITH ORDINALITY t (${names.join(', ')}, _n_)`;
}

function parameters(columns: readonly ValueColumn[]) {
  return columns.map(({ values, type }) => values.map((value) => encode(value ?? null, type)));
}
