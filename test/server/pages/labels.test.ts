import { beforeAll, expect, test } from 'vitest';
import { homeOf, menuItem, type Page, view } from '../../support/pages.ts';
import { serveApp } from '../../support/server.ts';
import { staff } from './staff.ts';
import { column } from './tables.ts';

const app = {
  ...staff,
  'Stock.mez': `
    persistent object District { string name; }
    persistent object Clinic { string name; @ManyToOne District district; }
    @Restrict("Clerk", equals(name, "Open")) persistent object Donor { string name; }
    @RolesAllowed("Guest", "r") persistent object Audit { string name; }
    persistent object Balance {
      int qty; @ManyToOne Clinic clinic; @ManyToOne Donor donor; @ManyToOne Audit audit;
    }
    unit Stock;
    Balance chosen; Balance late;
    void init() { chosen = Balance:equals(qty, 1).first(); }
    Balance[] rows() { late = Balance:equals(qty, 2).first(); return Balance:all(); }`,
  'web-app/views/Stock.vxml': view(
    'label="title" unit="Stock" init="init"',
    `${menuItem('menu', 'Clerk')}<info label="title" value="hidden"/>
     <table title="late"><collectionSource function="rows"/>${column('heading', 'qty')}</table>`,
  ),
  'web-app/views/Other.vxml': view('label="Other"', menuItem('Other', 'Clerk', 2)),
  'web-app/lang/en.lang': `
    title = Stock of {chosen.clinic.name}
    menu = In {Stock:chosen.clinic.district.name}
    heading = Held in {chosen.clinic.district.name}
    late = Compared with {late.clinic.name}, from {late.donor.name}
    hidden = Donor [{chosen.donor.name}] audit [{chosen.audit.name}]`,
  'sql-scripts/rows.sql': `
    INSERT INTO district (_id_, name) VALUES (md5('d')::uuid, 'Hills');
    INSERT INTO clinic (_id_, name, district_fk)
      VALUES (md5('n')::uuid, 'North', md5('d')::uuid), (md5('s')::uuid, 'South', NULL);
    INSERT INTO donor (_id_, name) VALUES (md5('o')::uuid, 'Open'), (md5('c')::uuid, 'Closed');
    INSERT INTO audit (_id_, name) VALUES (md5('a')::uuid, 'Secret');
    INSERT INTO balance (qty, clinic_fk, donor_fk, audit_fk) VALUES
      (1, md5('n')::uuid, md5('c')::uuid, md5('a')::uuid), (2, md5('s')::uuid, md5('o')::uuid, NULL);`,
};

let page: Page;
beforeAll(async () => {
  page = await homeOf(await serveApp(app), 'Clerk');
});

test('a title and a heading load the objects that they show', () => {
  expect(page.title).toBe('Stock of North');
  expect(page.text).toContain('Held in Hills');
});

test("a label shows a variable that its widget's own function has set", () => {
  expect(page.text).toContain('Compared with South, from Open');
});

test('a label shows nothing of what @Restrict or @RolesAllowed keeps from the role', () => {
  expect(page.text).toContain('Donor [] audit []');
});

test('the menu is filled in on every view', async () => {
  expect((await page.follow('Other')).menu).toEqual(['In Hills', 'Other']);
});
