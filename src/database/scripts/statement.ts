/** What a migration needs to know of a script's statement, read from PostgreSQL's own parse tree. */
import type { Node, RangeVar } from 'libpg-query';
import { qualifiedName, quoteName } from '../../model/index.ts';
import { literal } from '../schema/sql.ts';

export interface Statement extends Analysis {
  readonly sql: string;
  /** Where it starts in the script's text. */
  readonly offset: number;
  /** Whether it is marked `-- helium: online`, and so runs after all that are not. */
  readonly online: boolean;
}

export interface Analysis {
  /** Present for an UPDATE or a DELETE that can be run on a few rows at a time. */
  readonly writes?: Write;
  /** Present for a CREATE INDEX IF NOT EXISTS. */
  readonly index?: Target & { readonly name: string };
  /** The view or materialised view that it creates. */
  readonly view?: string;
  /** A condition under which it would lock its table only to find that it has nothing to do. */
  readonly redundantIf?: string;
}

interface Target {
  readonly table: string;
  /** The table as SQL names it, with its schema if the statement gives one. */
  readonly relation: string;
}

export interface Write extends Target {
  readonly alias: string;
  readonly columns: readonly string[];
  /** The tables and views in its subqueries, and in its FROM or USING. */
  readonly reads: readonly Target[];
  /** The names of the functions that it calls. */
  readonly calls: readonly string[];
}

export function analyse(node: Node): Analysis {
  if ('UpdateStmt' in node || 'DeleteStmt' in node) {
    const { relation, withClause } = 'UpdateStmt' in node ? node.UpdateStmt : node.DeleteStmt;
    if (withClause) return {};
    const assignments = 'UpdateStmt' in node ? (node.UpdateStmt.targetList ?? []) : [];
    const columns = assignments.flatMap(
      (each) => ('ResTarget' in each && each.ResTarget.name) || [],
    );
    const target = targetOf(relation);
    const alias = relation?.alias?.aliasname ?? target.table;
    return { writes: { ...target, alias, columns, ...referencesIn(node) } };
  }
  if ('IndexStmt' in node && node.IndexStmt.if_not_exists) {
    const { relation, idxname: name = '' } = node.IndexStmt;
    const target = targetOf(relation);
    const redundantIf = `EXISTS (SELECT FROM pg_class i JOIN pg_class t USING (relnamespace)
      WHERE t.oid = ${oidOf(target)} AND i.relname = ${literal(name)})`;
    return { index: { ...target, name }, redundantIf };
  }
  if ('AlterTableStmt' in node) {
    const { relation, cmds = [] } = node.AlterTableStmt;
    const table = oidOf(targetOf(relation));
    const conditions = cmds.map((command) => alreadyDone(command, table));
    if (conditions.includes(undefined)) return {};
    return { redundantIf: [`${table} IS NOT NULL`, ...conditions].join(' AND ') };
  }
  if ('ViewStmt' in node) return { view: node.ViewStmt.view?.relname };
  if ('CreateTableAsStmt' in node && node.CreateTableAsStmt.objtype === 'OBJECT_MATVIEW')
    return { view: node.CreateTableAsStmt.into?.rel?.relname };
  return {};
}

/** The statement's own target is not among them: the tree holds it bare, and not as a node. */
function referencesIn(root: Node): Pick<Write, 'reads' | 'calls'> {
  const reads: Target[] = [];
  const calls: string[] = [];
  const pending: unknown[] = [root];
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value !== 'object' || value === null) continue;
    const node = value as Node;
    if ('RangeVar' in node) reads.push(targetOf(node.RangeVar));
    const name = 'FuncCall' in node ? node.FuncCall.funcname?.at(-1) : undefined;
    if (name && 'String' in name) calls.push(name.String.sval ?? '');
    for (const child of Object.values(value)) pending.push(child);
  }
  return { reads, calls };
}

function targetOf({ schemaname, relname: table = '' }: RangeVar = {}): Target {
  return { table, relation: schemaname ? qualifiedName(schemaname, table) : quoteName(table) };
}

function oidOf({ relation }: Target): string {
  return `to_regclass(${literal(relation)})`;
}

function alreadyDone(command: Node, table: string): string | undefined {
  if (!('AlterTableCmd' in command) || !command.AlterTableCmd.missing_ok) return undefined;
  const { subtype, name = '', def } = command.AlterTableCmd;
  const hasColumn = (column: string) =>
    `EXISTS (SELECT FROM pg_attribute WHERE attrelid = ${table} AND attname = ${literal(column)})`;
  if (subtype === 'AT_AddColumn' && def && 'ColumnDef' in def)
    return hasColumn(def.ColumnDef.colname ?? '');
  if (subtype === 'AT_DropColumn') return `NOT ${hasColumn(name)}`;
  if (subtype !== 'AT_DropConstraint') return undefined;
  return `NOT EXISTS (SELECT FROM pg_constraint WHERE conrelid = ${table} AND conname = ${literal(name)})`;
}
