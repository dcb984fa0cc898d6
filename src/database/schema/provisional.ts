/** Tables and columns that were added in the course of typing, and may go again while they are empty. */
import { type Model, qualifiedName } from '../../model/index.ts';
import { liveTable } from './catalogue.ts';
import { layoutOf } from './layout.ts';
import { storageName } from './orphans.ts';
import { countValues, dependentViews, type Storage } from './preconditions.ts';
import type { PlanContext } from './plan-context.ts';

/** What the later model stores that the earlier does not. A new table's columns are listed too. */
export function addedStorage(earlier: Model, later: Model, schema: string): Storage[] {
  const storageOf = (model: Model) =>
    layoutOf(model, schema).tables.flatMap(({ name: table, columns }): Storage[] => [
      { table },
      ...columns.map(({ name: column }) => ({ table, column })),
    ]);
  const known = new Set(storageOf(earlier).map(storageName));
  return storageOf(later).filter((storage) => !known.has(storageName(storage)));
}

/** Whether it is a draft that holds nothing. It stays so, since its table is locked first. */
export async function isEmptyProvisional(context: PlanContext, storage: Storage): Promise<boolean> {
  const { client, schema, relations, provisional } = context;
  const table = liveTable(relations, storage.table)?.name;
  if (
    table === undefined ||
    !provisional?.some((each) => storageName(each) === storageName(storage))
  )
    return false;
  const live = { ...storage, table };
  if ((await dependentViews(context, live, '')).length > 0) return false;
  await client.query(`LOCK TABLE ${qualifiedName(schema, table)}`);
  return (await countValues(context, live)) === 0;
}
