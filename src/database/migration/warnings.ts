/** What a migration will do to an app that is being served. */
import type { ClientBase } from 'pg';
import { placeName } from '../../model/index.ts';
import type { Change } from '../schema/change.ts';
import { isRedundant, placeAt, statementsOf } from '../scripts/index.ts';
import { scriptsToRun } from './pending-scripts.ts';
import type { MigrationPlan } from './plan.ts';
import { describeSize, isLarge, measureTables } from './table-sizes.ts';

export function servingWarnings(
  plan: MigrationPlan,
  changes: readonly Change[],
  online: boolean,
): string[] {
  const breakages = plan.record ? changes.flatMap(({ breaks }) => breaks ?? []) : [];
  return [...new Set(breakages), ...(online ? [] : stallWarnings(plan, changes))];
}

/** In one transaction, a table stays locked through whatever is slow, on any table. */
function stallWarnings(plan: MigrationPlan, changes: readonly Change[]): string[] {
  const sizeOf = ({ tables: [table = ''] }: Change) => plan.sizes.get(table);
  const large = changes.filter((change) => change.blocks !== 'nothing' && isLarge(sizeOf(change)));
  const isSlow = large.some(({ duration }) => duration !== 'moment');
  if (!isSlow && scriptsToRun(plan).length === 0) return [];
  const tables = new Map<string, string>();
  for (const change of large) {
    const [table = ''] = change.tables;
    const size = sizeOf(change);
    if (size && (!tables.has(table) || change.blocks === 'reads and writes'))
      tables.set(table, `${change.blocks} of ${table} (${describeSize(size)})`);
  }
  if (tables.size === 0) return [];
  const until = isSlow ? 'every row has been gone through' : 'every script has run';
  return [
    `This migration blocks ${[...tables.values()].join(', and ')} until ${until}. While the app is being served, use --online.`,
  ];
}

/** Points out the statements of scripts that may hold a large table, and how to keep them from it. */
export async function slowStatementNotices(
  client: ClientBase,
  schema: string,
  plan: MigrationPlan,
  online: boolean,
): Promise<string[]> {
  const candidates = statementsOf(scriptsToRun(plan)).flatMap(({ script, statement }) => {
    const table = (statement.writes ?? statement.index)?.table;
    return table === undefined || (online && statement.online) ? [] : { script, statement, table };
  });
  const tables = candidates.map(({ table }) => table);
  const sizes = await measureTables(client, schema, plan.relations, tables);
  const notices: string[] = [];
  for (const { script, statement, table } of candidates) {
    const size = sizes.get(table);
    if (!isLarge(size) || (await isRedundant(client, statement))) continue;
    const { file, line } = placeAt(script, statement.offset);
    const remedies = [
      ...(statement.online ? [] : ['put "-- helium: online" on the line before it']),
      ...(online ? [] : ['use --online']),
    ];
    notices.push(
      `${placeName({ file, line })} may hold up writes of ${table} (${describeSize(size)}). To avoid that, ${remedies.join(', and ')}.`,
    );
  }
  return notices;
}
