/** Reads the statements of one fill, and the tables and views that they name, each once. */
import type { Node, RangeVar } from 'libpg-query';
import type { QueryResult } from '../../request.ts';
import { type Meaning, meaningOfType, unknown } from './meaning.ts';
import { type Column, resultColumns } from './selects.ts';

type Send = (text: string, values: (string | null)[]) => Promise<QueryResult>;

const isView = `c.relkind IN ('v', 'm')`;

const columnsQuery = `SELECT a.attname, t.typname,
    CASE WHEN ${isView} AND a.attnum = 1 THEN pg_catalog.pg_get_viewdef(c.oid) END
  FROM pg_catalog.pg_class c
  JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
  JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
  JOIN pg_catalog.pg_type t ON t.oid = a.atttypid
  WHERE c.relname = $2 AND coalesce(n.nspname = $1, pg_catalog.pg_table_is_visible(c.oid))
  ORDER BY a.attnum`;

const keyOf = ({ schemaname, relname }: RangeVar) => JSON.stringify([schemaname, relname]);

export class Catalogue {
  private readonly tables = new Map([[0, false]]);
  private readonly relations = new Map<string, readonly Column[]>();
  /** A subreport asks the same for each row of its parent. */
  private readonly statements = new Map<string, readonly Meaning[]>();

  constructor(private readonly send: Send) {}

  /** A view is not a table, since it may compute its columns. */
  async isTable(oid: number): Promise<boolean> {
    if (!this.tables.has(oid)) {
      const text = `SELECT FROM pg_catalog.pg_class c WHERE oid = $1 AND NOT ${isView}`;
      this.tables.set(oid, (await this.send(text, [String(oid)])).rows.length > 0);
    }
    return this.tables.get(oid) ?? false;
  }

  /** Of each column of a statement. There are fewer if a `*` stands for columns that cannot be told. */
  async meanings(sql: string, splicedMoments: ReadonlySet<string>): Promise<readonly Meaning[]> {
    const known = this.statements.get(sql);
    if (known) return known;
    const tree = await treeOf(sql);
    for (const relation of relationsIn(tree)) await this.read(relation);
    const columnsOf = (relation: RangeVar) => this.relations.get(keyOf(relation)) ?? [];
    const columns = resultColumns(tree, { columnsOf, splicedMoments, sources: [] });
    const meanings = columns.map(({ meaning }) => meaning);
    this.statements.set(sql, meanings);
    return meanings;
  }

  private async read(relation: RangeVar): Promise<void> {
    const key = keyOf(relation);
    if (this.relations.has(key)) return;
    // A view may have a common table expression of its own name.
    this.relations.set(key, []);
    const { schemaname = null, relname = '' } = relation;
    const { rows } = await this.send(columnsQuery, [schemaname, relname]);
    const definition = rows[0]?.[2];
    const computed = definition ? await this.meanings(definition, new Set()) : undefined;
    const columns = rows.map(([name, typeName], index) => {
      const stored = meaningOfType(typeName ?? '');
      const { type } = stored;
      const isSettled = !computed || type === 'date' || type === 'number';
      const meaning = isSettled ? stored : { ...(computed[index] ?? unknown), type };
      return { name: name ?? '', meaning };
    });
    this.relations.set(key, columns);
  }
}

/** The server has taken the statement. If this parser does not, the statement still runs. */
async function treeOf(sql: string): Promise<Node | undefined> {
  const { parse } = await import('libpg-query');
  return (await parse(sql).catch(() => undefined))?.stmts?.[0]?.stmt;
}

function* relationsIn(value: unknown): Iterable<RangeVar> {
  if (typeof value !== 'object' || value === null) return;
  const node = value as Node;
  if ('RangeVar' in node) yield node.RangeVar;
  else for (const child of Object.values(value)) yield* relationsIn(child);
}
