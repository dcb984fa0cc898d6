/** Derived indexes: those that the compiler has found a need for, and that no other index meets. */
import type { Model } from '../../model/index.ts';
import type { Database } from '../connection.ts';
import type { Deployment } from '../migration/deployment.ts';
import { planIndexes } from './plan.ts';

export { previewIndexes, updateIndexes, withIndexReport, type IndexReport } from './update.ts';

/**
 * The model with only those needs that are left to derived indexes, whether or not these are built
 * yet. The runtime words its queries for them, and all its others as a user's own index expects.
 */
export async function withDerivedNeeds(
  { pool, schema }: Database,
  deployment: Deployment,
): Promise<Model> {
  const { model } = deployment;
  if (model.objects.every(({ indexNeeds }) => !indexNeeds)) return model;
  const { wanted } = await planIndexes(pool, schema, deployment);
  const met = new Set(wanted.flatMap(({ needs }) => needs));
  const objects = model.objects.map((object) => ({
    ...object,
    indexNeeds: object.indexNeeds?.filter((need) => met.has(need)),
  }));
  return { ...model, objects };
}

export async function lacksIndexes(
  { pool, schema }: Database,
  deployment: Deployment,
): Promise<boolean> {
  return (await planIndexes(pool, schema, deployment)).missing.length > 0;
}
