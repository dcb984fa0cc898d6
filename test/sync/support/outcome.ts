// What must hold of the orchard once the engine has drained both directions.
import { expect } from 'vitest';
import type { Owner } from './actors.ts';
import type { Pair } from './pair.ts';

export async function expectEqualSides(both: Pair) {
  const { journey, sql } = both;
  expect(await heliumTrees(both)).toEqual(journeyTrees(both));
  expect(Object.fromEntries((await sql('TABLE plot')).map((row) => [row._id_, row.name]))).toEqual(
    Object.fromEntries([...journey.all('plot')].map(([id, { name }]) => [id, name ?? null])),
  );
  expect([...both.reports('journey-errors'), ...both.reports('helium-errors')]).toEqual([]);
}

/** A record that only one side ever changed has never been written to by the engine on that side. */
export async function expectNoEcho(
  { journey, sql, reports }: Pair,
  ownerOf: (id: string) => Owner,
) {
  const owners = (records: { id: string }[]) => new Set(records.map(({ id }) => ownerOf(id)));
  expect(owners(await sql('TABLE engine_writes'))).toEqual(new Set(['journey', 'both']));
  expect(owners(journey.operations.map(({ object }) => object))).toEqual(
    new Set(['helium', 'both']),
  );
  expect(owners(reports('conflicts'))).toEqual(new Set(['both']));
}

export async function auditEngineWrites({ sql }: Pair) {
  await sql(`CREATE TABLE engine_writes (id uuid);
    CREATE FUNCTION audit() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      INSERT INTO engine_writes SELECT coalesce(NEW._id_, OLD._id_)
      WHERE current_setting('helium.client_id', true) <> '';
      RETURN NULL;
    END $$`);
  for (const table of ['plot', 'tree']) {
    await sql(`CREATE TRIGGER audit AFTER INSERT OR UPDATE OR DELETE ON ${table}
      FOR EACH ROW EXECUTE FUNCTION audit()`);
  }
}

async function heliumTrees({ sql }: Pair) {
  const rows = await sql(`SELECT _id_ AS id, variety, ringcount AS rings, health, plot_fk AS plot,
    graftedfrom_fk AS parent, encode(photo, 'escape') AS photo FROM tree`);
  return Object.fromEntries(rows.map(({ id, ...tree }) => [id, tree]));
}

/** A link to a record that does not exist counts as null, which is all that Helium can hold. */
function journeyTrees({ journey }: Pair) {
  const link = (type: string, id: unknown) => (journey.get(type, id as string) ? id : null);
  const trees = [...journey.all('tree')].map(([id, tree]) => [
    id,
    {
      variety: tree.variety ?? null,
      rings: tree.ring_count ?? null,
      health: tree.health ?? null,
      plot: link('plot', tree.plot_id),
      parent: link('tree', tree.grafted_from_id),
      photo: journey.file('tree', id, 'photo')?.bytes.toString() ?? null,
    },
  ]);
  return Object.fromEntries(trees);
}
