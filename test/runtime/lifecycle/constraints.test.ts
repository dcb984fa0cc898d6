import { beforeAll, beforeEach, expect, test } from 'vitest';
import { startApp, type TestApp } from '../../support/app.ts';

// Writes are batched, but must still satisfy what the program's own order would have.
const source = `
persistent object Boat { string name; }
persistent object Oar { @ManyToOne Boat boat via oars; }
persistent object Sail { bool hoisted; @ManyToOne Boat boat via sails; }
unit Yard;
Boat boat(string name) { return Boat:equals(name, name).first(); }
Boat launch(string name) { Boat boat = Boat:new(); boat.name = name; boat.save(); return boat; }
void stock() {
  sql:execute("delete from oar; delete from sail; delete from boat");
  launch("bare");
  Boat boat = launch("rigged");
  boat.oars.append(Oar:new());
  Sail sail = Sail:new(); sail.hoisted = true;
  boat.sails.append(sail);
}
void merge() {
  Boat old = boat("rigged"); Boat other = boat("bare");
  Oar oar = old.oars.first(); Sail sail = old.sails.first();
  oar.boat = other; sail.boat = other;
  Boat:delete(old);
}
void scrap() {
  Boat bare = boat("bare"); Boat rigged = boat("rigged"); Oar oar = rigged.oars.first();
  Boat:delete(bare); Oar:delete(oar); Boat:delete(rigged);
}
void rebuild() { Boat:delete(boat("bare")); launch("bare"); }
void changeSails() {
  Boat boat = boat("rigged");
  boat.sails.first().hoisted = false;
  Sail sail = Sail:new(); sail.hoisted = true;
  boat.sails.append(sail);
}`;

const script = `
ALTER TABLE oar ALTER boat_fk SET NOT NULL;
CREATE UNIQUE INDEX ON boat (name);
CREATE UNIQUE INDEX ON sail (boat_fk) WHERE hoisted;
CREATE FUNCTION drop_sails() RETURNS trigger LANGUAGE plpgsql AS
  $$ BEGIN DELETE FROM sail WHERE boat_fk = OLD._id_; RETURN OLD; END $$;
CREATE TRIGGER drop_sails BEFORE DELETE ON boat FOR EACH ROW EXECUTE FUNCTION drop_sails();`;

let app: TestApp;
beforeAll(async () => {
  app = await startApp({ 'App.mez': source, 'sql-scripts/rules.sql': script });
});
beforeEach(() => app.call('Yard:stock'));

test.for([
  ['objects move to another owner before the old one is deleted', 'merge', [1, 1, 1]],
  ['what refers is deleted before what it refers to', 'scrap', [0, 0, 0]],
  ['a deleted object gives up its unique value', 'rebuild', [2, 1, 1]],
  ['an updated object gives up its unique value', 'changeSails', [2, 1, 2]],
] as const)('%s', async ([, name, expected]) => {
  await app.call(`Yard:${name}`);
  const counts = ['boat', 'oar', 'sail'].map((table) => `(SELECT count(*)::int FROM ${table})`);
  expect(await app.rows(`SELECT ARRAY[${counts.join()}] AS counts`)).toEqual([
    { counts: expected },
  ]);
});
