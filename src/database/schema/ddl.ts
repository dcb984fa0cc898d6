/**
 * The statements that change a table, written by TypeORM's query runner. It writes them in its
 * SQL-memory mode, so that a dry run shows exactly what a real run sends.
 */
import type * as TypeOrm from 'typeorm';
import { fitName, idColumn, qualifiedName, quoteName } from '../../model/index.ts';
import type { LiveElement } from './catalogue.ts';
import type { Column, Table } from './layout.ts';
import { loadTypeOrm } from './query-runner.ts';
import type { Index, TableElement } from './table-elements.ts';
import { literal } from './sql.ts';
import { tracking } from './tracking.ts';

type Step = (
  runner: TypeOrm.QueryRunner,
  table: TypeOrm.Table,
  orm: typeof TypeOrm,
) => Promise<void>;

let source: TypeOrm.DataSource | undefined;

async function written(schema: string, known: TypeOrm.TableOptions, step: Step): Promise<string[]> {
  const orm = await loadTypeOrm();
  const runner = (source ??= new orm.DataSource({ type: 'postgres' })).createQueryRunner();
  const table = new orm.Table({ ...known, schema });
  // TypeORM's own reading of a table is slow, and fails on a generated column that a script added.
  Object.assign(runner, { loadTables: () => Promise.resolve([table]) });
  runner.enableSqlMemory();
  await step(runner, table, orm);
  return runner.getMemorySql().upQueries.map(({ query }) => query.replace('"  (', '" (').trim());
}

/** TypeORM also writes the statement that would undo each, for which any type will do. */
function named(column: string): TypeOrm.TableColumnOptions {
  return { name: column, type: 'uuid' };
}

export function primaryKeyName(table: string): string {
  return fitName(`${table}_pkey`);
}

function columnOptions(schema: string, column: Column): TypeOrm.TableColumnOptions {
  const { name, type } = column;
  return {
    name,
    type: type === tracking.changeType ? qualifiedName(schema, type) : type,
    isNullable: !column.notNull,
    default: column.default,
  };
}

export function createSchema(schema: string): Promise<string[]> {
  return written(schema, { name: schema }, (runner) => runner.createSchema(schema));
}

/** The table with its primary key, but none of its other elements. */
export function createTable(schema: string, table: Table): Promise<string[]> {
  const columns = table.columns.map((column) => ({
    ...columnOptions(schema, column),
    isPrimary: table.primaryKey.includes(column.name),
    primaryKeyConstraintName: primaryKeyName(table.name),
  }));
  return written(schema, { name: table.name, columns }, (runner, it) => runner.createTable(it));
}

export function addColumn(schema: string, name: string, column: Column): Promise<string[]> {
  return written(schema, { name }, (runner, table, orm) =>
    runner.addColumn(table, new orm.TableColumn(columnOptions(schema, column))),
  );
}

/** It cannot change the type, for which TypeORM would drop the column and add it again. */
export function changeColumn(
  schema: string,
  name: string,
  column: string,
  changed: Pick<Column, 'name' | 'default' | 'notNull'>,
): Promise<string[]> {
  const after = { ...named(changed.name), default: changed.default, isNullable: !changed.notNull };
  const columns = [{ ...named(column), isNullable: true }];
  return written(schema, { name, columns }, (runner, table, orm) =>
    runner.changeColumn(table, column, new orm.TableColumn(after)),
  );
}

export function renameTable(schema: string, name: string, to: string): Promise<string[]> {
  return written(schema, { name }, (runner, table) => runner.renameTable(table, to));
}

export function addPrimaryKey(schema: string, { name, primaryKey }: Table): Promise<string[]> {
  return written(schema, { name, columns: primaryKey.map(named) }, (runner, table) =>
    runner.createPrimaryKey(table, [...primaryKey], primaryKeyName(name)),
  );
}

export function addIndex(
  schema: string,
  tableName: string,
  { name, column, unique }: Index,
  { concurrently = false } = {},
): Promise<string[]> {
  const index = { name, columnNames: [column], isUnique: unique, isConcurrent: concurrently };
  return written(schema, { name: tableName }, (runner, table, orm) =>
    runner.createIndex(table, new orm.TableIndex(index)),
  );
}

export async function addElement(
  schema: string,
  tableName: string,
  element: TableElement,
): Promise<string[]> {
  const { name } = element;
  const write = (step: Step) => written(schema, { name: tableName }, step);
  switch (element.kind) {
    case 'check':
      return write((runner, table, orm) =>
        runner.createCheckConstraint(
          table,
          new orm.TableCheck({ name, expression: element.condition }),
        ),
      );
    case 'index':
      return addIndex(schema, tableName, element);
    case 'foreign key':
      return write((runner, table, orm) =>
        runner.createForeignKey(
          table,
          new orm.TableForeignKey({
            name,
            columnNames: [element.column],
            referencedSchema: schema,
            referencedTableName: element.target,
            referencedColumnNames: [idColumn],
            onDelete: element.onDelete,
          }),
        ),
      );
    case 'trigger': {
      const call = `${qualifiedName(schema, element.routine)}(${element.arguments.map(literal).join(', ')})`;
      const on = qualifiedName(schema, tableName);
      return [
        `CREATE TRIGGER ${quoteName(name)} ${element.event} ON ${on} ${element.level} EXECUTE FUNCTION ${call}`,
      ];
    }
  }
}

/** For what TypeORM has no form of, or none that keeps the data. */
export function alterTable(schema: string, table: string, action: string): string {
  return `ALTER TABLE ${qualifiedName(schema, table)} ${action}`;
}

type ElementName = Pick<LiveElement, 'kind' | 'name'>;

export function renameElement(
  schema: string,
  table: string,
  { kind, name }: ElementName,
  to: string,
): string {
  return kind === 'index'
    ? `ALTER INDEX ${qualifiedName(schema, name)} RENAME TO ${quoteName(to)}`
    : alterTable(schema, table, `RENAME CONSTRAINT ${quoteName(name)} TO ${quoteName(to)}`);
}

export async function dropElement(
  schema: string,
  tableName: string,
  element: ElementName,
  { concurrently = false, ifExists = false } = {},
): Promise<string[]> {
  // TypeORM puts a name between quotes as it is, and this one may be the user's.
  const name = quoteName(element.name).slice(1, -1);
  const write = (step: Step) => written(schema, { name: tableName }, step);
  switch (element.kind) {
    case 'trigger':
      return [`DROP TRIGGER "${name}" ON ${qualifiedName(schema, tableName)}`];
    case 'index': {
      const index = { name, columnNames: [], isConcurrent: concurrently };
      return write((runner, table, orm) =>
        runner.dropIndex(table, new orm.TableIndex(index), ifExists),
      );
    }
    default:
      // Every kind of constraint is dropped by the same statement.
      return write((runner, table, orm) =>
        runner.dropCheckConstraint(table, new orm.TableCheck({ name }), ifExists),
      );
  }
}

/** Drops a column or, when there is none, the table. */
export function dropStorage(schema: string, name: string, column?: string): Promise<string[]> {
  if (column === undefined)
    return written(schema, { name }, (runner, table) => runner.dropTable(table));
  return written(schema, { name, columns: [named(column)] }, (runner, table) =>
    runner.dropColumn(table, column),
  );
}
