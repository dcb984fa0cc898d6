import { expect, test } from 'vitest';
import { homeOf, menuItem, view } from '../../support/pages.ts';
import { serveApp } from '../../support/server.ts';
import { staff } from './staff.ts';
import { cells, column } from './tables.ts';

test('a row action deletes an object with a file, and its variable can still save it again', async () => {
  const server = await serveApp({
    ...staff,
    'Receipts.mez': `persistent object Receipt { string title; blob scan; }
      unit Receipts; Receipt chosen;
      Receipt[] list() { return Receipt:all(); }
      void discard() { Receipt:delete(chosen); }
      void undo() { chosen.title = Blob:toString(chosen.scan); chosen.save(); }`,
    'web-app/views/Receipts.vxml': view(
      'label="Receipts" unit="Receipts"',
      `${menuItem('Receipts', 'Clerk')}<button label="Undo" action="undo"/>
       <table><collectionSource function="list"/>${column('Title', 'title')}
         <rowAction label="Discard" action="discard"><binding variable="chosen"/></rowAction>
       </table>`,
    ),
    'sql-scripts/rows.sql':
      "INSERT INTO receipt (title, scan) VALUES ('Fuel', decode('AAEC', 'base64'))",
  });
  const discarded = await (await homeOf(server, 'Clerk')).press('Discard');
  expect([discarded.status, discarded.text.includes('Fuel')]).toEqual([200, false]);
  expect(cells(await discarded.press('Undo'), 'Title')).toEqual(['AAEC']);
});
