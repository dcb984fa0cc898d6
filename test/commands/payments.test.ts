import { randomUUID } from 'node:crypto';
import { afterAll, expect, test } from 'vitest';
import { historyOf } from '../../src/services/payments/index.ts';
import { ending, marketFiles, routed, serveMarket } from '../services/payments/market.ts';
import { momo } from '../services/payments/providers.ts';
import { helium } from '../support/cli.ts';
import { platformSql } from '../support/jobs.ts';
import { sharedProject } from '../support/project.ts';

const { accounts, environment } = await momo();
const app = await serveMarket({ accounts }, { mode: 'production', environment });
const project = sharedProject(marketFiles({ accounts }));
afterAll(project.dispose);
const { url, schema } = app.database;
const flags = ['--project', project.root, '--database-url', url, '--schema', schema, '--json'];
const payments = async (...words: string[]) =>
  (await helium(['payments', ...words, ...flags])).json;

async function instructed(number: string) {
  const id = await app.call('payOut', number, 'UGX', 50);
  await app.reaches(id, 'Instructed');
  return id;
}

test('an operator ends a payment that has no result, once, and the app is told', async () => {
  const [made, lost] = [await instructed('256770000001'), await instructed('256770000002')];
  expect((await payments('list')).payments).toMatchObject([
    { id: made, amount: 50, number: '256770000001', status: 'Instructed' },
    { id: lost },
  ]);
  expect((await payments('settle', made, 'paid')).error.message).toContain('UGX 50');

  await payments('settle', made, 'paid', '--receipt', 'R17', '--yes');
  expect(await payments('settle', lost, 'unpaid', '--yes')).toMatchObject({ status: 'Manual' });
  expect(await app.reaches(made, 'Confirmed')).toMatchObject({ receipt: 'R17' });
  expect(await app.heard(made)).toEqual([...routed, ...ending('Confirmed')]);
  expect((await historyOf(app.database, made)).at(-2)?.message).toContain('An operator');

  const again = await payments('settle', made, 'unpaid', '--yes');
  expect(again.error.message).toBe('The payment has already ended as Confirmed.');
  expect((await payments('list')).payments).toEqual([]);

  expect((await payments('settle', lost, 'unpaid', '--yes')).error.message).toContain('as Manual');
  await payments('settle', lost, 'paid', '--receipt', 'R18', '--yes');
  expect(await app.reaches(lost, 'Confirmed', /operator.*WAS made/)).toMatchObject({
    receipt: 'R18',
  });
  expect(await app.heard(lost)).toEqual([...routed, ...ending('Manual'), 'Confirmed']);
});

test('a payment that is being sent, or is unknown, is not settled', async () => {
  const id = await instructed('256770000003');
  const resend = "UPDATE @payments SET status = 'DEFERRED', sending_since = now() WHERE id = $1";
  await platformSql(app.database, resend, [id]);
  expect((await payments('settle', id, 'unpaid', '--yes')).error.message).toContain('on its way');
  for (const other of [randomUUID(), 'R17'])
    expect((await payments('settle', other, 'paid')).error.message).toContain('no payment with');
});
