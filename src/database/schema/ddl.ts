/**
 * Statements that add to a table, written by TypeORM's query runner. It runs in its SQL-memory mode,
 * with no connection, so that a dry run shows exactly what a real run sends.
 */
import type * as TypeOrm from 'typeorm';
import { fitName, idColumn, qualifiedName, quoteName } from '../../model/index.ts';
import type { LiveElement } from './catalogue.ts';
import type { Column, Table } from './layout.ts';
import type { TableElement } from './table-elements.ts';
import { literal } from './sql.ts';
import { tracking } from './tracking.ts';

type Step = (
  runner: TypeOrm.QueryRunner,
  table: TypeOrm.Table,
  orm: typeof TypeOrm,
) => Promise<void>;

let loading: Promise<{ orm: typeof TypeOrm; source: TypeOrm.DataSource }> | undefined;

/** TypeORM takes longer to import than a migration with nothing to do takes to run. */
async function load() {
  const orm = await import('typeorm');
  return { orm, source: new orm.DataSource({ type: 'postgres' }) };
}

async function written(schema: string, table: TypeOrm.TableOptions, step: Step): Promise<string[]> {
  const { orm, source } = await (loading ??= load());
  const runner = source.createQueryRunner();
  runner.enableSqlMemory();
  await step(runner, new orm.Table({ ...table, schema }), orm);
  return runner.getMemorySql().upQueries.map(({ query }) => query.replace('"  (', '" (').trim());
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

export function addPrimaryKey(schema: string, { name, primaryKey }: Table): Promise<string[]> {
  // TypeORM also writes the statement that would undo it, for which it needs the key's columns.
  const columns = primaryKey.map((column) => ({ name: column, type: 'uuid' }));
  return written(schema, { name, columns }, (runner, table) =>
    runner.createPrimaryKey(table, [...primaryKey], primaryKeyName(name)),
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
      return write((runner, table, orm) =>
        runner.createIndex(
          table,
          new orm.TableIndex({ name, columnNames: [element.column], isUnique: element.unique }),
        ),
      );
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

export function alterTable(schema: string, table: string, action: string): string {
  return `ALTER TABLE ${qualifiedName(schema, table)} ${action}`;
}

export function dropElement(
  schema: string,
  table: string,
  { kind, name }: TableElement | LiveElement,
): string {
  if (kind === 'index') return `DROP INDEX ${qualifiedName(schema, name)}`;
  if (kind === 'trigger')
    return `DROP TRIGGER ${quoteName(name)} ON ${qualifiedName(schema, table)}`;
  return alterTable(schema, table, `DROP CONSTRAINT ${quoteName(name)}`);
}

/** Drops a column or, when there is none, the table. */
export function dropStorage(schema: string, table: string, column?: string): string {
  return column === undefined
    ? `DROP TABLE ${qualifiedName(schema, table)}`
    : alterTable(schema, table, `DROP COLUMN ${quoteName(column)}`);
}
