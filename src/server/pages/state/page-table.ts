import { type Database, platformSchema } from '../../../database/index.ts';
import { qualifiedName } from '../../../model/index.ts';
import { type Context, filesOf, LimitExceeded, snapshotFormats } from '../../../runtime/index.ts';
import { pageLimits, sizeText } from '../limits.ts';
import { type Page, pageFormat } from './page.ts';

/** A page can only be found by its owner: one sign-in, acting in one role. */
export interface PageKey {
  readonly id: string;
  readonly owner: string;
}

export interface PageRow {
  readonly page: Page;
  /** The page that a press on this one has led to. A page accepts only one press. */
  readonly successor: string | null;
}

const table = ({ schema }: Database, name: string) => qualifiedName(platformSchema(schema), name);

export async function readPage(
  context: Context,
  { id, owner }: PageKey,
): Promise<PageRow | undefined> {
  const { rows } = await context.session.runBeforeTransaction({
    text: `SELECT state, successor FROM ${table(context.runtime.database, 'pages')}
           WHERE id = $1 AND owner = $2 AND touched > now() - make_interval(hours => $3)`,
    values: [id, owner, pageLimits.keptHours],
  });
  return rowOf(rows);
}

/**
 * Locks a page that has been read, and returns it as any earlier holder of the lock left it. This
 * and `writePage` find their rows by `ON CONFLICT`. A serializable transaction that searched for
 * them would count as a reader of their neighbours, and so conflict with other users' presses.
 */
export async function lockPage(
  context: Context,
  { id, owner }: PageKey,
): Promise<PageRow | undefined> {
  await context.session.begin();
  const { rows } = await context.session.run({
    text: `INSERT INTO ${table(context.runtime.database, 'pages')} AS p (id, owner, state, files)
           VALUES ($1, $2, '', '{}') ON CONFLICT (id) DO UPDATE SET owner = p.owner
           WHERE p.owner = $2 RETURNING state, successor`,
    values: [id, owner],
  });
  return rowOf(rows);
}

function rowOf(rows: readonly (string | null)[][]): PageRow | undefined {
  const [state, successor = null] = rows[0] ?? [];
  if (!state) return undefined;
  const page = JSON.parse(state) as Page;
  const isReadable =
    page.format === pageFormat && (page.values?.format ?? 0) <= snapshotFormats.split;
  return isReadable ? { page, successor } : undefined;
}

export async function ownerOf(database: Database, id: string): Promise<string | undefined> {
  const text = `SELECT owner FROM ${table(database, 'pages')} WHERE id = $1`;
  return (await database.pool.query<{ owner: string }>(text, [id])).rows[0]?.owner;
}

/** Writes a page and, in the same statement, marks the one that it `succeeds` as pressed. */
export async function writePage(
  context: Context,
  { id, owner }: PageKey,
  page: Page,
  succeeds?: string,
): Promise<void> {
  const state = JSON.stringify(page);
  if (Buffer.byteLength(state) > pageLimits.stateBytes) {
    throw new LimitExceeded(
      `The page's texts and rows take more than ${sizeText(pageLimits.stateBytes)}. ` +
        'Show fewer rows, or clear the unit variables that are no longer needed',
    );
  }
  const pages = table(context.runtime.database, 'pages');
  await context.session.run({
    text: `WITH pressed AS (
             INSERT INTO ${pages} AS p (id, owner, state, files)
             SELECT $5::uuid, $2::text, '', '{}' WHERE $5 IS NOT NULL
             ON CONFLICT (id) DO UPDATE SET successor = $1 WHERE p.successor IS NULL)
           INSERT INTO ${pages} (id, owner, state, files) VALUES ($1, $2, $3, $4) ON CONFLICT (id)
           DO UPDATE SET state = excluded.state, files = excluded.files, touched = excluded.touched`,
    values: [id, owner, state, page.values ? filesOf(page.values) : [], succeeds],
  });
}

/** Removes the pages that are too old or too many, and the files that no page holds. */
export async function clearOldPages(database: Database): Promise<void> {
  const [pages, files] = [table(database, 'pages'), table(database, 'page_files')];
  await database.pool.query(
    `DELETE FROM ${pages} WHERE id IN (
       SELECT id FROM ${pages} WHERE id IN (
         SELECT id FROM (
           SELECT id, touched, row_number() OVER (PARTITION BY owner ORDER BY touched DESC) AS place
           FROM ${pages}
         ) ranked WHERE place > $1 OR touched < now() - make_interval(hours => $2)
       ) FOR UPDATE SKIP LOCKED)`,
    [pageLimits.keptPages, pageLimits.keptHours],
  );
  await database.pool.query(
    `DELETE FROM ${files} WHERE digest IN (
       SELECT digest FROM ${files} f
       WHERE NOT EXISTS (SELECT FROM ${pages} p, unnest(p.files) held WHERE held = f.digest)
       FOR UPDATE SKIP LOCKED)`,
  );
}
