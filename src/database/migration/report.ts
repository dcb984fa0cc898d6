import { liveTable, type Catalogue } from '../schema/catalogue.ts';
import type { Change } from '../schema/change.ts';
import { describeDrift } from '../schema/drift.ts';
import { storageName } from '../schema/orphans.ts';
import type { Storage } from '../schema/preconditions.ts';
import type { DesiredState } from './deployment.ts';
import type { MigrationOptions } from './options.ts';
import { onlineStatements, scriptsToRun } from './pending-scripts.ts';
import type { MigrationPlan } from './plan.ts';
import type { TableSize } from './table-sizes.ts';
import { unseenCharacterWarnings } from '../scripts/index.ts';
import { viewColumnWarnings } from './view-columns.ts';
import { servingWarnings } from './warnings.ts';

/** `table` and its size are present if the change locks a table that was there before. */
export interface ReportedChange
  extends Pick<Change, 'description' | 'sql' | 'blocks' | 'duration'>, Partial<TableSize> {
  readonly table?: string;
  /** `toolchain` is for its own tables, and `built-in` for what every app's schema has. */
  readonly part: 'app' | 'built-in' | 'toolchain';
}

export interface MigrationReport {
  /** Whether the database was already as it should be, leaving the derived indexes aside. */
  readonly upToDate: boolean;
  readonly changes: readonly ReportedChange[];
  /** The paths of the scripts, if they ran. */
  readonly scripts: readonly string[];
  /** The places of the marked statements that an unfinished migration left to this one, if any. */
  readonly resumed?: readonly string[];
  /** Tables and columns that have left the model, and still hold their data. */
  readonly leftovers: readonly Storage[];
  /** What had been changed by hand since the last migration. */
  readonly drift: readonly string[];
  readonly notices: readonly string[];
  /** What is probably a mistake, but does not stop the migration. */
  readonly warnings: readonly string[];
}

/** Where the user manages the structure, says what the app will need and not find. */
function missingStorageNotices(
  { layout, preventSchemaGeneration }: DesiredState,
  { relations }: Pick<Catalogue, 'relations'>,
): string[] {
  if (!preventSchemaGeneration) return [];
  const missing = layout.tables
    .filter(({ kind }) => kind !== 'platform')
    .flatMap(({ name: table, columns }): Storage[] => {
      if (!relations.has(table)) return [{ table }];
      const live = liveTable(relations, table);
      return columns
        .filter(({ name }) => live && !live.columns.has(name))
        .map(({ name }) => ({ table, column: name }));
    });
  if (missing.length === 0) return [];
  return [
    `preventSchemaGeneration is set, and the schema lacks: ${missing.map(storageName).join(', ')}.`,
  ];
}

/** `result` is the schema as the migration leaves it, which is not known while scripts are to run. */
export function reportOf(
  plan: MigrationPlan,
  changes: readonly Change[],
  { online = false, warnOfServing }: MigrationOptions,
  result: Pick<Catalogue, 'relations'> | undefined,
): MigrationReport {
  const { desired } = plan;
  return {
    upToDate: plan.upToDate,
    changes: changes.map((change) => reported(change, plan)),
    scripts: scriptsToRun(plan).map(({ path }) => path),
    ...(plan.progress && { resumed: onlineStatements(plan).map(({ place }) => place) }),
    leftovers: plan.orphans,
    drift: describeDrift(plan.drift),
    notices: [...plan.notices, ...(result ? missingStorageNotices(desired, result) : [])],
    warnings: [
      ...(warnOfServing ? servingWarnings(plan, changes, online) : []),
      ...unseenCharacterWarnings(scriptsToRun(plan)),
      ...(result ? viewColumnWarnings(desired.layout, result) : []),
    ],
  };
}

export function reported(change: Change, { sizes }: Pick<MigrationPlan, 'sizes'>): ReportedChange {
  const { description, sql, blocks, duration, purpose } = change;
  const part = purpose === 'stores' ? 'toolchain' : purpose === 'built-in' ? purpose : 'app';
  const table = change.tables.find((name) => sizes.has(name));
  return { description, sql, blocks, duration, part, ...(table && { table, ...sizes.get(table) }) };
}
