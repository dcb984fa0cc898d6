import { liveTable, type Catalogue } from '../schema/catalogue.ts';
import type { Change } from '../schema/change.ts';
import { describeDrift } from '../schema/drift.ts';
import { storageName } from '../schema/orphans.ts';
import type { Storage } from '../schema/preconditions.ts';
import type { DesiredState } from './deployment.ts';
import type { MigrationPlan } from './plan.ts';

export interface MigrationReport {
  /** Whether the database was already as it should be. */
  readonly upToDate: boolean;
  readonly changes: readonly Change[];
  /** The paths of the scripts, if they ran. */
  readonly scripts: readonly string[];
  /** Tables and columns that have left the model, and still hold their data. */
  readonly leftovers: readonly Storage[];
  /** What had been changed by hand since the last migration. */
  readonly drift: readonly string[];
  readonly notices: readonly string[];
  /** What is probably a mistake, but does not stop the migration. */
  readonly warnings: readonly string[];
}

/** Where the user manages the structure, says what the app will need and not find. */
export function missingStorageNotices(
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

export function reportOf(
  { upToDate, changes, checks, scripts, orphans: leftovers, drift, notices }: MigrationPlan,
  warnings: readonly string[],
): MigrationReport {
  return {
    upToDate,
    changes: [...changes, ...checks.map(({ change }) => change)],
    scripts: scripts.map(({ path }) => path),
    leftovers,
    drift: describeDrift(drift),
    notices,
    warnings,
  };
}
