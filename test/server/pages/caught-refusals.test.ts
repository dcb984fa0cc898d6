import { expect, test } from 'vitest';
import { homeOf } from '../../support/pages.ts';
import { serveApp } from '../../support/server.ts';
import { staff } from './staff.ts';

const field = (name: string) =>
  `<textfield label="${name}"><binding variable="shop"><attribute name="${name}"/></binding></textfield>`;

test('a form keeps its typing when the action catches the refusal of a trigger', async () => {
  const server = await serveApp({
    ...staff,
    'model/Shop.mez': `persistent object Shop {
      string name; string phone;
      beforeUpdate { if (after.name == "taken") { throw "taken"; } }
    }`,
    'web-app/presenters/Shops.mez': `unit Shops;
      Shop shop;
      void init() { shop = Shop:all().first(); }
      string save() { try { shop.save(); } catch (e) { Mez:alertError("refused"); } return null; }`,
    'web-app/lang/en.lang':
      'name=Name\nphone=Phone\nsave=Save\nshop=Shop\nrefused=Choose another name',
    'web-app/views/Shop.vxml': `<ui><view label="shop" unit="Shops" init="init">
      <menuitem label="shop"><userRole>Clerk</userRole></menuitem>
      ${field('name')}${field('phone')}<submit label="save" action="save"/></view></ui>`,
  });
  await server.rows(
    "INSERT INTO shop (_id_, name, phone) VALUES (gen_random_uuid(), 'North', '1')",
  );
  const stored = () => server.rows('SELECT name, phone FROM shop');
  const form = await (await homeOf(server, 'Clerk')).go('/view/Shop');

  const refused = await form.press('Save', { Name: 'taken', Phone: '2' });
  expect(refused.text).toContain('Choose another name');
  expect([refused.value('Name'), refused.value('Phone')]).toEqual(['taken', '2']);
  expect(await stored()).toEqual([{ name: 'North', phone: '1' }]);

  await refused.press('Save', { Name: 'South' });
  expect(await stored()).toEqual([{ name: 'South', phone: '2' }]);
});
