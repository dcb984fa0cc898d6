import type { UserRules } from '../../database/index.ts';
import {
  columnName,
  columnType,
  createdColumn,
  idColumn,
  qualifiedName,
  quoteName,
  type ScalarType,
  tableName,
} from '../../model/index.ts';
import type { End, Shape } from '../entities/shape.ts';
import type { Statement } from './statement.ts';

export interface Column {
  readonly name: string;
  readonly slot: number;
  readonly type: ScalarType;
  /** For a foreign key. */
  readonly end?: End;
}

/** How a persistent object's rows are read and written. */
export interface Table {
  /** Qualified and quoted. */
  readonly name: string;
  readonly isView: boolean;
  /** Whether a write to it may change more than it says, by the app's own SQL. */
  readonly hasSideEffects: boolean;
  /** The slots whose columns have a check or a unique index that the runtime does not enforce. */
  readonly constrainedSlots: readonly number[];
  /** One for each attribute, then one for each foreign key. */
  readonly columns: readonly Column[];
  /** What to read from. It has every column, of the model's type, even if a view does not. */
  readonly source: string;
  /** Of the source under the alias `t`: id, creation, version, then the columns. */
  readonly selectList: string;
}

/** What the app's own SQL has made of its tables. Both maps are by the table's name. */
export interface Catalogue {
  /** The columns of each view that stands in for a table. */
  readonly views: ReadonlyMap<string, ReadonlySet<string>>;
  readonly userRules: ReadonlyMap<string, UserRules>;
}

/** The table or view of each persistent object type. */
export class Tables {
  /** Whether any table has side effects, so that a write to one may change the rows of any other. */
  readonly hasSideEffects: boolean;
  private readonly byShape = new Map<Shape, Table>();

  constructor(
    readonly schema: string,
    readonly catalogue: Catalogue,
  ) {
    this.hasSideEffects = [...catalogue.userRules.values()].some((rules) => rules.hasSideEffects);
  }

  of(shape: Shape): Table {
    let table = this.byShape.get(shape);
    if (!table)
      this.byShape.set(shape, (table = describeTable(shape, this.schema, this.catalogue)));
    return table;
  }
}

/** Ties, and rows with no order given, come in the order in which they were saved. */
export const naturalOrder = `t.${createdColumn}, t.${idColumn}`;

export function foreignKeyOf({ storage }: End): string {
  if (storage.kind === 'link-table') throw new Error('A many-to-many relationship has no column');
  return storage.column;
}

function describeTable(shape: Shape, schema: string, { views, userRules }: Catalogue): Table {
  const name = qualifiedName(schema, tableName(shape.name));
  const viewColumns = views.get(tableName(shape.name));
  const columns: Column[] = [
    ...shape.fields.map((field) => ({
      name: columnName(field),
      slot: field.slot,
      type: field.type,
    })),
    ...shape.foreignKeys.map((end) => ({
      name: foreignKeyOf(end),
      slot: end.slot,
      type: { kind: 'uuid' } as const,
      end,
    })),
  ];
  const values = columns.map(({ name: column, type }) =>
    type.kind === 'blob' ? `octet_length(t.${quoteName(column)})` : `t.${quoteName(column)}`,
  );
  const rules = userRules.get(tableName(shape.name));
  return {
    name,
    isView: !!viewColumns,
    hasSideEffects: rules?.hasSideEffects ?? false,
    constrainedSlots: columns.flatMap((column) =>
      rules?.constrainedColumns.includes(column.name) ? column.slot : [],
    ),
    columns,
    source: viewColumns ? viewSource(name, viewColumns, columns) : name,
    selectList: [
      `t.${idColumn}`,
      `t.${createdColumn}`,
      viewColumns ? 'NULL' : 't.xmin',
      ...values,
    ].join(', '),
  };
}

export function selectByIds({ selectList, source }: Table, ids: readonly string[]): Statement {
  const text = `SELECT ${selectList} FROM ${source} t WHERE t.${idColumn} = ANY($1::uuid[])`;
  return { text, values: [ids] };
}

function viewSource(
  view: string,
  present: ReadonlySet<string>,
  columns: readonly Column[],
): string {
  const cast = (column: string, type: string, absent = 'NULL') =>
    `CAST(${present.has(column) ? `v.${quoteName(column)}` : absent} AS ${type}) AS ${quoteName(column)}`;
  const list = [
    cast(idColumn, 'uuid', 'md5(ROW(v.*)::text)'),
    cast(createdColumn, 'timestamp'),
    ...columns.map(({ name, type }) => cast(name, columnType(type))),
  ];
  return `(SELECT ${list.join(', ')} FROM ${view} v)`;
}
