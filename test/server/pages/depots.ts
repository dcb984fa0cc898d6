import { menuItem, view } from '../../support/pages.ts';
import { staff } from './staff.ts';

const select = (label: string, variable: string, source: string, parts: string[], more = '') =>
  `<select label="${label}" ${more}><binding variable="${variable}"/><collectionSource function="${source}">
    ${parts.map((name) => `<displayAttribute name="${name}"/>`).join('')}</collectionSource></select>`;

/** An app whose selects have too many options to list. Depot n has the code 500,000 + n. */
export const depots = {
  ...staff,
  'Model.mez': `
    @Restrict("Clerk", equals(open, true)) persistent object Region { string name; bool open; }
    @Restrict("Clerk", equals(open, true))
    persistent object Depot { string name; int code; bool open; date built; @ManyToOne Region region; }
    persistent object Delivery { string note; @ManyToOne Depot depot; }
    object Bay { string name; }`,
  'sql-scripts/seed.sql': `
    INSERT INTO region (name, open) VALUES ('Coast', true), ('Classified', false);
    INSERT INTO depot (_id_, _tstamp_, name, code, open, built, region_fk)
    SELECT md5('depot' || n)::uuid, now() - n * interval '1 second', 'Depot ' || n, 500000 + n, n <> 666, date '2000-01-01' + n,
      (SELECT _id_ FROM region WHERE n = 7 AND open OR n = 8 AND NOT open)
    FROM generate_series(1, 12000) n;
    INSERT INTO delivery (depot_fk) SELECT _id_ FROM depot WHERE code = 500300;`,
  'Desk.mez': `unit Desk; Delivery delivery; Bay bay; string slot; Depot old;
    void init() { Delivery[] all = Delivery:all(); delivery = all.first(); }
    Depot[] depots() { return Depot:all(); }
    Depot[] oldest() { return Depot:lessThan(code, 500700); }
    Bay[] bays() {
      Bay[] all;
      for (int n = 0; n < 2000; n++) { Bay each = Bay:new(); each.name = String:concat("Bay ", n); all.append(each); }
      return all;
    }
    string[] slots() {
      string[] all;
      for (int n = 0; n < 600; n++) { all.append(String:concat("<b>", n, "</b>")); }
      return all;
    }`,
  'web-app/views/Desk.vxml': view(
    'label="Desk" unit="Desk" init="init"',
    `${menuItem('Desk', 'Clerk')}
     <select label="Depot"><binding variable="delivery"><attribute name="depot"/></binding>
       <collectionSource function="depots"><displayAttribute name="name"/><displayAttribute name="code"/>
         <displayAttribute name="region.name"/></collectionSource></select>
     <textfield label="Note"><binding variable="delivery"><attribute name="note"/></binding></textfield>
     <submit label="Save"/>`,
  ),
  'web-app/views/Lists.vxml': view(
    'label="Lists" unit="Desk"',
    `${menuItem('Lists', 'Clerk', 2)}
     ${select('Bay', 'bay', 'bays', ['name'])}
     ${select('Slot', 'slot', 'slots', [], 'submitOnChange="true"')}
     ${select('Old', 'old', 'oldest', ['name', 'built'])}
     <info label="At"><binding variable="bay"><attribute name="name"/></binding></info>
     <info label="In"><binding variable="slot"/></info>
     <submit label="Save"/>`,
  ),
};
