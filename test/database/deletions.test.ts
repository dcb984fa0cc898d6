import { expect, it } from 'vitest';
import { sweepDeletions, tracking } from '../../src/database/index.ts';
import { startApp } from '../support/app.ts';
import { pair } from '../sync/support/pair.ts';

const { table } = tracking.deletions;
const age = `UPDATE ${table} SET _tstamp_ = _tstamp_ - interval '15 days'`;

it("sweeps old deletions, but not those of rows that Helium's engine may have sent", async () => {
  const { journey, app, insert, sql, once } = await pair();
  const inherited = await insert('tag', { _id_: journey.save('tag', {}), _tstamp_: '2020-01-01' });
  await insert('tag', { code: 'old' });
  await sql(`DELETE FROM tag; ${age}`);
  const recent = await insert('tag', { code: 'recent' });
  await sql('DELETE FROM tag');
  await sweepDeletions(app.database);
  expect(await sql(`SELECT id FROM ${table} ORDER BY _tstamp_`)).toEqual([
    { id: inherited },
    { id: recent },
  ]);
  await once();
  expect(journey.all('tag').size).toBe(0);
});

it('sweeps no deletion once an engine has started, however long it has been stopped', async () => {
  const { journey, app, insert, sql, once } = await pair();
  await insert('tag', { code: 'sent' });
  await once();
  await sql(`DELETE FROM tag; ${age}`);
  await sweepDeletions(app.database);
  expect(journey.all('tag').size).toBe(1);
  await once();
  expect(journey.all('tag').size).toBe(0);
});

it('has nothing to sweep where the user manages the structure', async () => {
  const { database } = await startApp({ 'helium.json': '{ "preventSchemaGeneration": true }' });
  await expect(sweepDeletions(database)).resolves.toBeUndefined();
});
