/** What a schema holds now, read from PostgreSQL's catalogue in one query. */
import type { ClientBase } from 'pg';
import { derivedPrefix } from './derived-indexes.ts';
import type { TableElement } from './table-elements.ts';

export interface Catalogue {
  readonly relations: ReadonlyMap<string, Relation>;
  /** Everything in the schema, from a label such as `column visit.fee` to its definition. */
  readonly definitions: ReadonlyMap<string, string>;
}

const relationKinds = ['table', 'view', 'materialised view', 'foreign table'] as const;

/** Once renames are planned, maps are keyed by the new name and `name` is still the present one. */
export interface Relation {
  readonly name: string;
  readonly kind: (typeof relationKinds)[number];
  readonly columns: Map<string, LiveColumn>;
  readonly elements: Map<string, LiveElement>;
}

export interface LiveColumn {
  readonly name: string;
  readonly type: string;
  readonly notNull: boolean;
  readonly hasDefault: boolean;
}

export interface LiveElement {
  readonly kind: TableElement['kind'] | 'primary key' | 'constraint';
  readonly name: string;
  /** The first column of a constraint or an index. */
  readonly column?: string | null;
  readonly definition: string;
}

type Row = { name: string; definition: string } & (
  | { kind: Relation['kind'] | 'type' | 'sequence' | 'function'; parent: null }
  | { kind: LiveElement['kind']; parent: string; column: string | null }
  | { kind: 'column'; parent: string; column: LiveColumn }
);

const query = `
WITH space AS (SELECT oid FROM pg_namespace WHERE nspname = $1),
relation AS (
  SELECT oid, relname::text AS name, relkind FROM pg_class
  WHERE relnamespace = (TABLE space) AND relkind IN ('r', 'p', 'v', 'm', 'f', 'S')
)
SELECT
  CASE relkind
    WHEN 'v' THEN 'view' WHEN 'm' THEN 'materialised view' WHEN 'f' THEN 'foreign table'
    WHEN 'S' THEN 'sequence' ELSE 'table'
  END AS kind,
  NULL AS parent, name,
  CASE WHEN relkind IN ('v', 'm') THEN pg_get_viewdef(oid) ELSE '' END AS definition,
  NULL::json AS "column"
FROM relation
UNION ALL
SELECT 'column', r.name, attname::text,
  concat_ws(' ', type, CASE WHEN attnotnull THEN 'not null' END,
    (SELECT pg_get_expr(adbin, adrelid) FROM pg_attrdef WHERE adrelid = r.oid AND adnum = attnum)),
  json_build_object('name', attname, 'type', type, 'notNull', attnotnull, 'hasDefault', atthasdef)
FROM relation r JOIN pg_attribute ON attrelid = r.oid, format_type(atttypid, atttypmod) AS type
WHERE attnum > 0 AND NOT attisdropped AND relkind <> 'S'
UNION ALL
SELECT
  CASE contype
    WHEN 'c' THEN 'check' WHEN 'f' THEN 'foreign key' WHEN 'p' THEN 'primary key' ELSE 'constraint'
  END,
  r.name, conname::text, pg_get_constraintdef(c.oid),
  (SELECT to_json(attname) FROM pg_attribute WHERE attrelid = r.oid AND attnum = conkey[1])
FROM relation r JOIN pg_constraint c ON conrelid = r.oid WHERE contype IN ('c', 'f', 'p', 'u', 'x')
UNION ALL
SELECT 'index', r.name, (SELECT relname::text FROM pg_class WHERE oid = indexrelid),
  concat(pg_get_indexdef(indexrelid), CASE WHEN NOT indisvalid THEN ' invalid' END),
  (SELECT to_json(attname) FROM pg_attribute WHERE attrelid = r.oid AND attnum = indkey[0])
FROM relation r JOIN pg_index ON indrelid = r.oid
WHERE NOT indisprimary
  AND NOT starts_with((SELECT relname FROM pg_class WHERE oid = indexrelid), '${derivedPrefix}')
UNION ALL
SELECT 'trigger', r.name, tgname::text, concat(pg_get_triggerdef(t.oid), ' ', tgenabled), NULL
FROM relation r JOIN pg_trigger t ON tgrelid = r.oid WHERE NOT tgisinternal
UNION ALL
SELECT 'type', NULL, typname::text, '', NULL
FROM pg_type WHERE typnamespace = (TABLE space) AND typtype IN ('e', 'd')
UNION ALL
SELECT 'function', NULL, format('%s(%s)', proname, oidvectortypes(proargtypes)),
  encode(sha256(convert_to(prosrc, 'UTF8')), 'hex'), NULL
FROM pg_proc WHERE pronamespace = (TABLE space)`;

export function label(kind: string, parent: string | null, name: string): string {
  return `${kind} ${parent === null ? name : `${parent}.${name}`}`;
}

/** The schema must be first on the search path, which decides how definitions are spelt. */
export async function readCatalogue(client: ClientBase, schema: string): Promise<Catalogue> {
  const { rows } = await client.query<Row>(query, [schema]);
  const relations = new Map<string, Relation>();
  for (const { kind: found, name } of rows) {
    const kind = relationKinds.find((each) => each === found);
    if (kind) relations.set(name, { name, kind, columns: new Map(), elements: new Map() });
  }
  for (const row of rows) {
    if (row.parent === null) continue;
    const relation = relations.get(row.parent);
    if (row.kind === 'column') relation?.columns.set(row.name, row.column);
    else relation?.elements.set(row.name, row);
  }
  const definitions = new Map(
    rows.map(({ kind, parent, name, definition }) => [label(kind, parent, name), definition]),
  );
  return { relations, definitions };
}

/** False for an index whose build was cut short, and for a constraint that is NOT VALID. */
export function isValid({ definition }: LiveElement): boolean {
  return !/ (invalid|NOT VALID)$/.test(definition);
}

/** The relation of that name, unless it is a view or the like, which migrations never alter. */
export function liveTable(relations: Catalogue['relations'], name: string): Relation | undefined {
  const relation = relations.get(name);
  return relation?.kind === 'table' ? relation : undefined;
}
