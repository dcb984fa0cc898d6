/**
 * PostgreSQL does not always give a definition back in the words that it was given, even when those
 * were its own. So a view or a check that `pg_restore` has made again can seem to have been changed.
 */
import type { ClientBase } from 'pg';
import { label } from './catalogue.ts';
import type { Drift, Snapshot } from './drift.ts';
import { isOurs } from './table-elements.ts';

/** In a snapshot, the digest of what is known to have been changed by hand, whatever its age. */
export const changedDigest = '';

/** A change by hand is a later transaction than the one that stored the snapshot. A restore is not. */
const noNewerThanSnapshot = (snapshotTable: string) => `
SELECT kind, parent, name FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace, LATERAL (
  SELECT CASE relkind WHEN 'm' THEN 'materialised view' ELSE 'view' END, NULL, relname, xmin
  FROM pg_rewrite WHERE ev_class = c.oid AND ev_type = '1'
  UNION ALL
  SELECT 'check', relname, conname, xmin FROM pg_constraint WHERE conrelid = c.oid AND contype = 'c'
  UNION ALL
  SELECT 'index', c.relname, i.relname, x.xmin
  FROM pg_index x JOIN pg_class i ON i.oid = indexrelid WHERE indrelid = c.oid AND indisvalid
) AS object (kind, parent, name, writer)
WHERE nspname = $1 AND (SELECT age(xmin) FROM ${snapshotTable}) BETWEEN 0 AND age(writer)`;

/** Leaves out of `drift` what has not been touched since the snapshot was stored or restored. */
export async function withoutReworded(
  client: ClientBase,
  schema: string,
  drift: readonly Drift[],
  { table, snapshot }: { readonly table: string; readonly snapshot: Snapshot },
): Promise<readonly Drift[]> {
  const mayBeReworded = ({ label, was }: Drift) =>
    was === 'changed' && snapshot.digests[label] !== changedDigest;
  if (!drift.some(mayBeReworded)) return drift;
  const { rows } = await client.query<{ kind: string; parent: string | null; name: string }>(
    noNewerThanSnapshot(table),
    [schema],
  );
  const untouched = new Set(
    rows.flatMap(({ kind, parent, name }) => (isOurs(name) ? [] : label(kind, parent, name))),
  );
  return drift.filter((each) => !(mayBeReworded(each) && untouched.has(each.label)));
}
