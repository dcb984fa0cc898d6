/** Reads from PostgreSQL's catalogue the statements that would make some schemas again. */
import type { ClientBase } from 'pg';
import { expected } from '../../../model/index.ts';
import type { Statement } from '../manifest.ts';
import { defaultRights, policies, rights } from './access.ts';
import { comments } from './comments.ts';
import { scope, type DefinitionQuery } from './query.ts';
import * as relations from './relations.ts';
import { aggregates, functions, operators } from './routines.ts';
import * as parts from './table-parts.ts';
import * as types from './types.ts';

export { hasRows, scope } from './query.ts';
export { impliedObjects } from './relations.ts';

/** An object of the database, as the name of its system catalogue and its oid there: `pg_class/16402`. */
export type Address = string;

export function addressOf(catalogue: string, oid: number): Address {
  return `${catalogue}/${oid}`;
}

export interface Definition {
  readonly object: Address;
  /** Whether the statement creates the object, or changes it afterwards. */
  readonly creates: boolean;
  readonly statement: Omit<Statement, 'subject'> & { readonly subject?: string };
}

/** Each inner list is of one kind of statement. */
export type Definitions = Record<'beforeRows' | 'afterRows', Definition[][]>;

/** The order of a restore, except that whatever an object depends on is brought ahead of it. */
const beforeRows = [
  types.collations,
  types.types,
  types.domainConstraints('valid'),
  types.casts,
  functions,
  operators,
  aggregates,
  types.searchDictionaries,
  types.searchConfigurations,
  relations.tables,
  relations.inheritedNotNulls,
  relations.sequences,
  relations.unloggedSequences,
  relations.columnSettings('tables'),
];

const afterRows = [
  relations.defaults,
  types.domainConstraints('not valid'),
  parts.keys,
  parts.indexes,
  parts.indexSettings,
  parts.constraints,
  parts.statistics,
  relations.views,
  relations.columnSettings('views'),
  parts.triggers,
  parts.rules,
  parts.firingModes,
  relations.analyses,
  relations.refreshes,
  // Row security would stand in the way of a refresh.
  policies,
  parts.tableSettings,
  comments,
  rights,
  defaultRights,
];

type Row = { oid: number; catalogue?: string; sql: string } & {
  [Member in keyof Statement]?: Statement[Member] | null;
};

export async function readDefinitions(
  client: ClientBase,
  schemas: readonly string[],
): Promise<Definitions> {
  async function read(queries: readonly DefinitionQuery[]): Promise<Definition[][]> {
    const kinds = [];
    for (const query of queries) {
      const { rows } = await client.query<Row>(`${scope} ${query.query}`, [schemas]);
      kinds.push(rows.map((row) => definitionOf(row, query)));
    }
    return kinds;
  }
  return { beforeRows: await read(beforeRows), afterRows: await read(afterRows) };
}

function definitionOf(row: Row, query: DefinitionQuery): Definition {
  return {
    object: addressOf(expected(row.catalogue ?? query.catalogue, 'a catalogue'), row.oid),
    creates: query.creates ?? false,
    statement: {
      subject: row.subject ?? undefined,
      sql: row.sql,
      roles: row.roles ?? undefined,
      rest: row.rest ?? undefined,
      onError: row.onError ?? query.onError,
      since: row.since ?? undefined,
    },
  };
}
