import { liveTable, type Catalogue } from '../schema/catalogue.ts';
import type { Change } from '../schema/change.ts';
import { describeDrift } from '../schema/drift.ts';
import { storageName } from '../schema/leftovers.ts';
import type { Storage } from '../schema/obstacles.ts';
import type { Goal } from './deployment.ts';
import type { Survey } from './survey.ts';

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
export function lacking(
  { layout, preventSchemaGeneration }: Goal,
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
  { settled, changes, checks, scripts, leftovers, drift, notices }: Survey,
  warnings: readonly string[],
): MigrationReport {
  return {
    upToDate: settled,
    changes: [...changes, ...checks.map(({ change }) => change)],
    scripts: scripts.map(({ path }) => path),
    leftovers,
    drift: describeDrift(drift),
    notices,
    warnings,
  };
}
