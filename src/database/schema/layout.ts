/** The tables that a model needs, as plain data. */
import {
  columnName,
  columnType,
  createdColumn,
  idColumn,
  linkStorage,
  qualifiedName,
  tableName,
  type Attribute,
  type Model,
  type ObjectType,
  type Relationship,
} from '../../model/index.ts';
import { linksOf, pairsOf, storedEnds, type Link } from './links.ts';
import {
  checks,
  foreignKey,
  index,
  trackingTriggers,
  transactionIndex,
  type TableElement,
} from './table-elements.ts';
import { literal } from './sql.ts';
import { tracking } from './tracking.ts';

export interface Layout {
  readonly tables: readonly Table[];
  readonly links: readonly Link[];
}

export interface Table {
  readonly name: string;
  /** `platform` tables are those of built-in objects, and our own. */
  readonly kind: 'object' | 'link' | 'platform';
  /** What it stores, in the model's words: `Visit` or `Visit.nurses`. */
  readonly subject: string;
  readonly columns: readonly Column[];
  readonly primaryKey: readonly string[];
  readonly elements: readonly TableElement[];
}

export interface Column {
  readonly name: string;
  /** As `format_type` spells it when the app's schema is on the search path. */
  readonly type: string;
  /** The attribute that it stores, when the app declares one. */
  readonly attribute?: string;
  /** The members of the attribute's enum. */
  readonly members?: readonly string[];
  readonly notNull?: boolean;
  readonly default?: string;
}

/** Holds the hash of the model and scripts that were last applied. */
export const versionTable = '__he_data_version__';

const timestamp = columnType({ kind: 'datetime' });
const id: Column = { name: idColumn, type: 'uuid', notNull: true, default: 'gen_random_uuid()' };
const created: Column = {
  name: createdColumn,
  type: timestamp,
  notNull: true,
  default: "(now() AT TIME ZONE 'UTC')",
};
const transaction: Column = {
  name: tracking.transactionColumn,
  type: 'bigint',
  notNull: true,
  default: 'txid_current()',
};
const changeType: Column = {
  name: tracking.typeColumn,
  type: tracking.changeType,
  notNull: true,
  default: "'create'",
};

function changeSequence(schema: string): Column {
  const next = `nextval(${literal(qualifiedName(schema, tracking.sequence))})`;
  return { name: tracking.sequenceColumn, type: 'bigint', notNull: true, default: next };
}

export function layoutOf(model: Model, schema: string): Layout {
  const sequence = changeSequence(schema);
  const objects = model.objects.filter((object) => object.persistent);
  const tracked = new Set(objects.filter((object) => object.tracked).map(({ name }) => name));
  const manyToMany = storedEnds(model).filter(
    (end) => end.multiplicity === 'ManyToMany' && end.origin === 'declared',
  );
  return {
    tables: [
      ...platformTables(sequence),
      ...objects.map((object) => objectTable(object, model, sequence)),
      ...manyToMany.map((end) =>
        linkTable(end, tracked.has(end.owner) || tracked.has(end.target), sequence),
      ),
    ],
    links: linksOf(model),
  };
}

function objectTable(object: ObjectType, model: Model, sequence: Column): Table {
  const name = tableName(object.name);
  const columns = [id, created, ...object.attributes.map((each) => attributeColumn(each, model))];
  const elements: TableElement[] = object.attributes.flatMap(checks);
  for (const end of object.relationships) {
    const storage = linkStorage(end);
    if (!end.stored || storage.kind !== 'own-column') continue;
    columns.push({ name: storage.column, type: 'uuid' });
    elements.push(
      foreignKey(storage.column, tableName(end.target), 'SET NULL'),
      index(name, storage.column, end.multiplicity === 'OneToOne'),
    );
  }
  if (object.tracked) {
    columns.push(transaction, changeType, sequence);
    elements.push(transactionIndex(name), ...trackingTriggers('object', [idColumn]));
  }
  const kind = object.builtIn ? 'platform' : 'object';
  return { name, kind, subject: object.name, columns, primaryKey: [idColumn], elements };
}

function attributeColumn(attribute: Attribute, model: Model): Column {
  const { name, type, origin } = attribute;
  return {
    name: columnName(attribute),
    type: columnType(type),
    attribute: origin === 'declared' ? name : undefined,
    members:
      type.kind === 'enum'
        ? model.enums.find((each) => each.name === type.name)?.members
        : undefined,
  };
}

function linkTable(end: Relationship, tracked: boolean, sequence: Column): Table {
  const { table: name, ownColumn, targetColumn } = pairsOf(end);
  const primaryKey = [ownColumn, targetColumn];
  return {
    name,
    kind: 'link',
    subject: `${end.owner}.${end.name}`,
    columns: [
      ...primaryKey.map((column) => ({ name: column, type: 'uuid', notNull: true })),
      created,
      transaction,
      sequence,
    ],
    primaryKey,
    elements: [
      foreignKey(ownColumn, tableName(end.owner), 'CASCADE'),
      foreignKey(targetColumn, tableName(end.target), 'CASCADE'),
      index(name, targetColumn),
      ...(tracked ? [transactionIndex(name), ...trackingTriggers('link', primaryKey)] : []),
    ],
  };
}

function platformTables(sequence: Column): Table[] {
  const log = '__logging_log__';
  const { deletions } = tracking;
  const text = (name: string): Column => ({ name, type: 'text' });
  const uuid = (name: string): Column => ({ name, type: 'uuid' });
  const tables = [
    { name: versionTable, columns: [text('hash'), created], primaryKey: [], elements: [] },
    {
      name: log,
      columns: [id, created, text('level'), text('key'), text('value'), uuid('appuserid')],
      primaryKey: [idColumn],
      elements: [index(log, createdColumn)],
    },
    {
      name: deletions.table,
      columns: [
        { ...text(deletions.tableColumn), notNull: true },
        { ...uuid(deletions.idColumn), notNull: true },
        uuid(deletions.targetColumn),
        { name: deletions.rowCreatedColumn, type: timestamp },
        created,
        transaction,
        sequence,
      ],
      primaryKey: [sequence.name],
      elements: [transactionIndex(deletions.table)],
    },
  ];
  return tables.map((table) => ({ ...table, kind: 'platform', subject: table.name }));
}

/** A column in the model's words where it has any, and otherwise in the database's. */
export function columnSubject(table: Table, name: string): string {
  const attribute = table.columns.find((column) => column.name === name)?.attribute;
  return attribute === undefined ? `${table.name}.${name}` : `${table.subject}.${attribute}`;
}
