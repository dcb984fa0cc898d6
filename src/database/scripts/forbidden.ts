/** The statements that a script may not hold, recognised from PostgreSQL's own parse tree. */
import type { Node, PrepareStmt, SelectStmt } from 'libpg-query';
import type { Analysis } from './statement.ts';

export interface Objection {
  readonly problem: string;
  readonly remedy: string;
}

export const returnsRows: Objection = {
  problem: 'This statement returns rows, which a script has no use for.',
  remedy:
    'To run a query for its effect, write DO $$ BEGIN PERFORM …; END $$; with PERFORM in place of SELECT. Leave out any RETURNING.',
};

const controlsTransaction: Objection = {
  problem: 'A script cannot begin or end a transaction.',
  remedy:
    'Remove the statement. All scripts already run in one transaction, with the schema changes.',
};

const copiesFromClient: Objection = {
  problem: 'A script cannot COPY from standard input or to standard output.',
  remedy: 'Use INSERT, or load the rows with "helium csv-import".',
};

function needsOwnTransaction(statement: string): Objection {
  return {
    problem: `${statement} cannot run inside a transaction, and all scripts run in one.`,
    remedy:
      statement === 'CREATE INDEX CONCURRENTLY'
        ? 'Leave out CONCURRENTLY. To have "helium migrate --online" build it concurrently, write IF NOT EXISTS and put "-- helium: online" on the line before.'
        : statement.endsWith('CONCURRENTLY')
          ? 'Leave out CONCURRENTLY, or run the statement on its own with psql.'
          : 'Run the statement on its own with psql.',
  };
}

/** `through` names the view or function that does the reading. */
export function readsOwnTable(table: string, through?: string): Objection {
  return {
    problem: `This statement cannot be run in batches, because it reads ${table}${through ? ` through ${through}` : ''} as well as writing it. Each batch would see what those before it wrote.`,
    remedy: `Keep what it reads in an unmarked statement before it, as in CREATE TABLE IF NOT EXISTS ${table}_before AS SELECT … FROM ${table}, and read that table instead. Or remove the line "-- helium: online".`,
  };
}

export function objectionTo(node: Node): Objection | undefined {
  if ('TransactionStmt' in node) {
    const savepoint = /_(SAVEPOINT|RELEASE|ROLLBACK_TO)$/.test(node.TransactionStmt.kind ?? '');
    return savepoint ? undefined : controlsTransaction;
  }
  if ('CopyStmt' in node)
    return node.CopyStmt.filename === undefined ? copiesFromClient : undefined;
  if (givesRows(node)) return returnsRows;
  const statement = outsideTransactions(node);
  return statement === undefined ? undefined : needsOwnTransaction(statement);
}

/** For a statement that is marked as online. Its index may be written with CONCURRENTLY or without. */
export function objectionToOnline(node: Node, { writes, index }: Analysis): Objection | undefined {
  if (index) return undefined;
  if (writes?.reads.some(({ relation }) => relation === writes.relation))
    return readsOwnTable(writes.table);
  if (writes) return objectionTo(node);
  return {
    problem: 'This statement cannot be marked "-- helium: online".',
    remedy:
      'The mark is for an UPDATE or a DELETE that does not start with WITH, and for CREATE INDEX IF NOT EXISTS.',
  };
}

export function preparesQuery({ query }: PrepareStmt): boolean {
  return query !== undefined && givesRows(query);
}

function givesRows(node: Node): boolean {
  if ('SelectStmt' in node) return !selectsInto(node.SelectStmt);
  if ('InsertStmt' in node) return node.InsertStmt.returningClause !== undefined;
  if ('UpdateStmt' in node) return node.UpdateStmt.returningClause !== undefined;
  if ('DeleteStmt' in node) return node.DeleteStmt.returningClause !== undefined;
  if ('MergeStmt' in node) return node.MergeStmt.returningClause !== undefined;
  if ('FetchStmt' in node) return !node.FetchStmt.ismove;
  return 'ExplainStmt' in node || 'VariableShowStmt' in node;
}

function selectsInto({ intoClause, larg }: SelectStmt): boolean {
  return intoClause !== undefined || (larg !== undefined && selectsInto(larg));
}

const neverInTransaction = {
  AlterSystemStmt: 'ALTER SYSTEM',
  CreatedbStmt: 'CREATE DATABASE',
  DropdbStmt: 'DROP DATABASE',
  CreateTableSpaceStmt: 'CREATE TABLESPACE',
  DropTableSpaceStmt: 'DROP TABLESPACE',
};

function outsideTransactions(node: Node): string | undefined {
  if ('IndexStmt' in node && node.IndexStmt.concurrent) return 'CREATE INDEX CONCURRENTLY';
  if ('DropStmt' in node && node.DropStmt.concurrent) return 'DROP INDEX CONCURRENTLY';
  if ('VacuumStmt' in node && node.VacuumStmt.is_vacuumcmd) return 'VACUUM';
  if ('ClusterStmt' in node && !node.ClusterStmt.relation) return 'CLUSTER without a table';
  if ('DiscardStmt' in node && node.DiscardStmt.target === 'DISCARD_ALL') return 'DISCARD ALL';
  if ('ReindexStmt' in node) {
    const { kind = '', params = [] } = node.ReindexStmt;
    if (params.some((each) => 'DefElem' in each && each.DefElem.defname === 'concurrently')) {
      return 'REINDEX CONCURRENTLY';
    }
    return /_(INDEX|TABLE)$/.test(kind) ? undefined : kind.replace('_OBJECT_', ' ');
  }
  if ('AlterTableStmt' in node && node.AlterTableStmt.cmds?.some(detachesConcurrently)) {
    return 'DETACH PARTITION CONCURRENTLY';
  }
  return Object.entries(neverInTransaction).find(([kind]) => kind in node)?.[1];
}

function detachesConcurrently(command: Node): boolean {
  const detail = 'AlterTableCmd' in command ? command.AlterTableCmd.def : undefined;
  return (
    detail !== undefined && 'PartitionCmd' in detail && detail.PartitionCmd.concurrent === true
  );
}
