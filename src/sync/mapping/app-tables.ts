/** The app's persistent objects, as tables that exist and columns that can be written. */
import { tracking, type Database } from '../../database/index.ts';
import {
  blobSuffixes,
  columnName,
  columnType,
  Failure,
  linkStorage,
  qualifiedName,
  tableName,
  type Model,
  type ObjectType,
} from '../../model/index.ts';
import type { ValueType } from './values.ts';

export interface AppTable {
  readonly object: ObjectType;
  readonly name: string;
  /** Qualified and quoted. */
  readonly sql: string;
  readonly columns: readonly AppColumn[];
  readonly blobs: readonly AppBlob[];
}

export interface AppColumn extends ValueType {
  /** Of the attribute or the relationship. */
  readonly name: string;
  readonly column: string;
  readonly sqlType: string;
  /** For a relationship: the table that it points into. */
  readonly target?: string;
  /** For a relationship: whether each target may be pointed at only once. */
  readonly unique?: boolean;
}

export interface AppBlob {
  readonly name: string;
  readonly column: string;
  readonly required: boolean;
  readonly details: { readonly [Detail in keyof typeof blobSuffixes]: string };
}

/** Leaves out the objects that are read through views. */
export async function appTables({ pool, schema }: Database, model: Model): Promise<AppTable[]> {
  const { rows } = await pool.query<{ name: string; is_table: boolean; columns: string[] }>(
    `SELECT relname AS name, relkind IN ('r', 'p') AS is_table, array_agg(attname::text) AS columns
     FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
     WHERE relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = $1) GROUP BY 1, 2`,
    [schema],
  );
  const live = new Map(rows.map((row) => [row.name, row]));
  const isView = (name: string) => live.get(name)?.is_table === false;
  const tables = model.objects
    .filter(({ name, persistent, builtIn }) => persistent && !builtIn && !isView(tableName(name)))
    .map((object) => appTable(object, model, schema, isView));

  const missing = tables.flatMap(({ name, object, columns, blobs }) => {
    const present = live.get(name)?.columns;
    if (!present) return `the table ${name}`;
    const needed = [...columns, ...blobs].map(({ column }) => column);
    return [...needed, ...(object.tracked ? [tracking.sequenceColumn] : [])]
      .filter((column) => !present.includes(column))
      .map((column) => `the column ${name}.${column}`);
  });
  if (!live.has(tracking.deletions.table)) missing.push('change tracking');
  if (missing[0] === undefined) return tables;
  throw new Failure(`The schema ${schema} is behind the app's model: it lacks ${missing[0]}.`, {
    remedy: 'Run "helium migrate" on this database first, without preventSchemaGeneration.',
  });
}

function appTable(
  object: ObjectType,
  model: Model,
  schema: string,
  isView: (table: string) => boolean,
): AppTable {
  const columns: AppColumn[] = [];
  const blobs: AppBlob[] = [];
  for (const { name, type, origin, validations } of object.attributes) {
    if (origin !== 'declared') continue;
    const column = columnName({ name });
    if (type.kind === 'blob') {
      const detail = (key: keyof typeof blobSuffixes) =>
        columnName({ name: name + blobSuffixes[key] });
      blobs.push({
        name,
        column,
        required: validations.some(({ rules }) => rules.some(({ kind }) => kind === 'notnull')),
        details: { name: detail('name'), mediaType: detail('mediaType'), size: detail('size') },
      });
    } else {
      const enumName = type.kind === 'enum' ? type.name : undefined;
      const members = model.enums.find((each) => each.name === enumName)?.members;
      columns.push({ name, column, kind: type.kind, members, sqlType: columnType(type) });
    }
  }
  for (const end of object.relationships) {
    const storage = linkStorage(end);
    if (!end.stored || storage.kind !== 'own-column') continue;
    const target = tableName(end.target);
    const link = isView(target) ? {} : { target, unique: end.multiplicity === 'OneToOne' };
    columns.push({
      name: end.name,
      column: storage.column,
      kind: 'uuid',
      sqlType: 'uuid',
      ...link,
    });
  }
  const name = tableName(object.name);
  return { object, name, sql: qualifiedName(schema, name), columns, blobs };
}
