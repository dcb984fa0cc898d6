/** Pairs the app's tables with Journey's models, and converts the values that pass between them. */
import { closestName, Failure } from '../../model/index.ts';
import type { SyncConfig } from '../config/index.ts';
import type { DataModel, JourneyField } from '../journey/index.ts';
import type { AppBlob, AppColumn, AppTable } from './app-tables.ts';
import { alike } from './values.ts';

export * from './app-tables.ts';
export * from './values.ts';

export interface Directions {
  /** From Journey to Helium. */
  readonly pulled: boolean;
  /** From Helium to Journey. */
  readonly pushed: boolean;
}

interface Paired extends Directions {
  /** In Journey's objects. */
  readonly key: string;
}

export type Field = AppColumn & Paired & { readonly journey: JourneyField };

export type FileField = AppBlob & Paired;

export interface SyncedTable extends AppTable, Directions {
  /** The name of Journey's model. */
  readonly type: string;
  readonly fields: readonly Field[];
  readonly pulledFields: readonly Field[];
  readonly pushedFields: readonly Field[];
  /** Those that go both ways, by which an oplog entry is known for the echo of a change of ours. */
  readonly sharedFields: readonly Field[];
  readonly files: readonly FileField[];
}

export interface Mapping {
  /** As far as cycles allow, a table comes after those that it points into. */
  readonly tables: readonly SyncedTable[];
  readonly notices: readonly string[];
}

const fileTypes = ['attachment', 'photo', 'signature'];

/** `local` names tables and `table.column`s that stay in Helium whatever Journey's model has. */
export function mapTables(
  app: readonly AppTable[],
  { models }: DataModel,
  config: SyncConfig,
  local: ReadonlySet<string>,
): Mapping {
  const { journeyToHelium: pull, heliumToJourney: push } = config;
  const tables: SyncedTable[] = [];
  const unmatched: string[] = [];
  for (const table of targetsFirst(app)) {
    const { object } = table;
    const [type, model] = named(models, object.name) ?? [];
    if (local.has(table.name)) continue;
    const pulled = config.enableJourneyToHelium && !listed(pull.oplogSkipObjectTypes, object.name);
    const pushed =
      config.enableHeliumToJourney &&
      !listed(push.changeLogSkipTables, object.name) &&
      (object.tracked || !push.changeLogSkipNotTracked);
    if (pushed && !model) unmatched.push(object.name);
    if (type === undefined || !model || !(pulled || pushed)) continue;
    if (!pull.ignoreManyToManyRelationships) refuseManyToMany(table);

    const pair = <Part extends AppColumn | AppBlob>(part: Part, match?: [string, JourneyField]) => {
      const name = `${object.name}.${part.name}`;
      const directions = {
        pulled: pulled && !listed(pull.oplogSkipFieldNames, name),
        pushed: pushed && !listed(push.changeLogSkipFieldNames, name),
      };
      if (local.has(`${table.name}.${part.column}`)) return [];
      if (!match && directions.pushed) unmatched.push(name);
      return match ? [{ ...part, ...directions, key: match[0], journey: match[1] }] : [];
    };
    const fieldFor = (name: string, isFile: boolean) => {
      const match = named(model.fields, name);
      return match && fileTypes.includes(match[1].type) === isFile ? match : undefined;
    };
    const fields = table.columns.flatMap((column) => {
      const [parent] = (column.kind === 'uuid' && named(model.belongs_to, column.name)) || [];
      return pair(
        column,
        parent ? [`${parent}_id`, { type: 'text' }] : fieldFor(column.name, false),
      );
    });
    fields.sort((a, b) => (a.column < b.column ? -1 : 1));
    tables.push({
      ...table,
      type,
      pulled,
      pushed,
      fields,
      pulledFields: fields.filter((field) => field.pulled),
      pushedFields: fields.filter((field) => field.pushed),
      sharedFields: fields.filter((field) => field.pulled && field.pushed),
      files: table.blobs.flatMap((blob) => pair(blob, fieldFor(blob.name, true))),
    });
  }
  const notices = unknownSkippedNames(app, Object.keys(models), config);
  if (unmatched.length > 0) {
    notices.push(`Not in Journey's data model, so not synced: ${unmatched.sort().join(', ')}.`);
  }
  return { tables, notices };
}

function named<T>(members: Record<string, T>, name: string): [string, T] | undefined {
  const entries = Object.entries(members);
  return (
    entries.find(([key]) => key.toLowerCase() === name.toLowerCase()) ??
    entries.find(([key]) => alike(key, name))
  );
}

function listed(names: readonly string[], name: string): boolean {
  return names.some((each) => alike(each, name));
}

function targetsFirst(app: readonly AppTable[]): AppTable[] {
  const byName = new Map(app.map((table) => [table.name, table]));
  const ordered: AppTable[] = [];
  const visit = (name: string) => {
    const table = byName.get(name);
    if (!table) return;
    byName.delete(name);
    for (const { target } of table.columns) if (target) visit(target);
    ordered.push(table);
  };
  for (const { name } of app) visit(name);
  return ordered;
}

function refuseManyToMany({ object }: AppTable): void {
  const end = object.relationships.find(
    ({ multiplicity, origin }) => multiplicity === 'ManyToMany' && origin === 'declared',
  );
  if (!end) return;
  throw new Failure(`${object.name}.${end.name} is many-to-many, which Journey cannot hold.`, {
    remedy:
      'Set "journeyToHelium.ignoreManyToManyRelationships" to true, or model the link as an object.',
  });
}

/** A misspelt name in a skip list would silently sync what was meant to be skipped. */
function unknownSkippedNames(
  app: readonly AppTable[],
  types: string[],
  config: SyncConfig,
): string[] {
  const objects = [...app.map(({ object }) => object.name), ...types];
  const fields = app.flatMap(({ object, columns, blobs }) =>
    [...columns, ...blobs].map(({ name }) => `${object.name}.${name}`),
  );
  const { oplogSkipObjectTypes, oplogSkipFieldNames } = config.journeyToHelium;
  const { changeLogSkipTables, changeLogSkipFieldNames } = config.heliumToJourney;
  const check = (lists: Record<string, readonly string[]>, known: string[]) =>
    Object.entries(lists).flatMap(([option, names]) =>
      names
        .filter((name) => !listed(known, name))
        .map((name) => {
          const closest = closestName(name, known);
          const hint = closest ? ` Did you mean "${closest}"?` : '';
          return `"${name}" in ${option} matches nothing.${hint}`;
        }),
    );
  return [
    ...check({ oplogSkipObjectTypes, changeLogSkipTables }, objects),
    ...check({ oplogSkipFieldNames, changeLogSkipFieldNames }, fields),
  ];
}
