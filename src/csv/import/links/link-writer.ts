/** Writes what a row needs besides itself, under its savepoint, so that a bad row leaves nothing. */
import { createdColumn, qualifiedName, quoteName } from '../../../model/index.ts';
import {
  type Context,
  type End,
  flush,
  ProgramError,
  save,
  ValidationError,
} from '../../../runtime/index.ts';
import { quoted } from '../../quoted.ts';
import { entityOf } from '../../object-mapping.ts';
import type { Entry, NewObject } from '../entry.ts';
import { storedIds } from './catalogue.ts';

/** Any attempt may be undone, so the database is asked each time which objects are still missing. */
export async function createMissing(context: Context, entries: readonly Entry[]): Promise<void> {
  const seen = new Set<NewObject>();
  const objects: NewObject[] = [];
  const collect = ({ missing = [] }: Entry) => {
    for (const object of missing) {
      if (seen.has(object)) continue;
      seen.add(object);
      collect(object.entry);
      objects.push(object);
    }
  };
  entries.forEach(collect);
  if (objects.length === 0) return;

  const stored = new Set<string>();
  for (const shape of new Set(objects.map(({ mapping }) => mapping.shape))) {
    const ids = objects.filter(({ mapping }) => mapping.shape === shape).map(({ id }) => id);
    for (const id of await storedIds(context, shape, ids)) stored.add(id);
  }
  for (const { id, mapping, entry, description } of objects) {
    if (stored.has(id)) continue;
    const refusal = (reason: string) =>
      new ProgramError(`The ${description} cannot be made: ${reason}`);
    const [problem] = entry.problems ?? [];
    if (problem) throw refusal(problem.message);
    context.renewDeadline();
    try {
      await save(context, entityOf(context, mapping, entry.values, id));
    } catch (error) {
      throw error instanceof ValidationError ? refusal(error.message) : error;
    }
  }
  await flush(context);
}

export function linkTableOf({ runtime }: Context, { storage }: End) {
  if (storage.kind !== 'link-table') throw new Error('Only a many-to-many relationship has links');
  return {
    table: qualifiedName(runtime.database.schema, storage.table),
    own: quoteName(storage.ownColumn),
    target: quoteName(storage.targetColumn),
  };
}

/** Adds the pairs of `source`, which has the columns `owner`, `target` and `stamp`. */
export function insertLinks(context: Context, end: End, source: string): string {
  const { table, own, target } = linkTableOf(context, end);
  return `INSERT INTO ${table} (${own}, ${target}, ${createdColumn})
    SELECT owner, target, timestamp 'epoch' + stamp * interval '1 microsecond' FROM ${source}
    ORDER BY stamp ON CONFLICT DO NOTHING`;
}

/** Gives each row the partners that it lists, and no others. Links that it has already are kept. */
export async function writeList(context: Context, end: End, entries: readonly Entry[]) {
  const links = entries.flatMap(({ id, links: all = [] }) =>
    all.filter((link) => link.end === end).map((link) => ({ owner: id, ...link })),
  );
  const targets = links.map(({ target }) => target);
  const stored = await storedIds(context, end.target, targets);
  const absent = targets.find((id) => !stored.has(id));
  if (absent !== undefined) {
    throw new ProgramError(`There is no ${end.target.name} with the id ${quoted(absent)}.`);
  }
  const { table, own, target } = linkTableOf(context, end);
  const client = await context.session.begin();
  const { rows } = await client.query<{ id: string }>(
    `WITH listed AS (
       SELECT * FROM unnest($1::uuid[], $2::uuid[], $3::bigint[]) v (owner, target, stamp)
     ), removed AS (
       DELETE FROM ${table} l WHERE ${own} = ANY($4::uuid[])
       AND NOT EXISTS (SELECT FROM listed v WHERE v.owner = l.${own} AND v.target = l.${target})
       RETURNING ${own} AS id
     ), added AS (${insertLinks(context, end, 'listed')} RETURNING ${own} AS id)
     SELECT id FROM removed UNION SELECT id FROM added WHERE id = ANY($4::uuid[])`,
    [
      links.map(({ owner }) => owner),
      targets,
      links.map(({ stamp }) => stamp),
      entries.flatMap(({ existing }) => existing ?? []),
    ],
  );
  const changed = new Set<string | undefined>(rows.map(({ id }) => id));
  for (const entry of entries.filter(({ existing }) => changed.has(existing))) {
    entry.changed = true;
    const listed = [...(entry.links ?? []), ...(entry.laterLinks ?? [])];
    if (!listed.some((link) => link.end === end)) entry.cleared?.push(end.name);
  }
}
