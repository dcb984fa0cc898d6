import { beforeAll, beforeEach, expect, test } from 'vitest';
import { startApp, type TestApp } from '../../support/app.ts';

// Each function meets objects that an earlier transaction stored, which a @Test function cannot.
const source = `
validator required { notnull(); }
persistent object Kiln { string name; }
persistent object Glaze { string name; }
@Role("Potter") object Potter { @required("name") string name; }
persistent object Pot {
  @required("size") int size;
  @ManyToOne Kiln kiln via pots;
  @ManyToMany Glaze glazes via pots;
  beforeCreate { if (before.kiln != null) { Studio:note("for " + before.kiln.name); } }
}
persistent object Firing {
  int heat;
  blob chart;
  @ManyToOne Kiln kiln via firings;
  @ManyToOne Firing next;
  beforeUpdate {
    if (after.heat > 1300) { throw "too hot"; }
    Studio:note(before.heat + ">" + after.heat);
    if (after.next != null) { after.next.heat = after.next.heat + 1; }
  }
  afterUpdate {
    if (Firing:all().length() > 0 && before.chart_size__ != after.chart_size__) {
      Studio:note(Blob:toString(before.chart));
    }
  }
}
@NotTracked persistent object Recipe { json steps; afterUpdate { Studio:note("edited"); } }
object Crate { @OneToMany Pot pots; }
unit Studio;
string seen;
void note(string event) { seen = seen + "[" + event + "]"; }
Kiln kiln(string name) { return Kiln:equals(name, name).first(); }
Firing firing(int heat) { return Firing:equals(heat, heat).first(); }
Pot pot(int size) { return Pot:equals(size, size).first(); }
void stock() {
  sql:execute("delete from pot; delete from firing; delete from kiln; delete from glaze");
  Glaze glaze = Glaze:new();
  for (int i = 0; i < 3; i++) {
    Kiln kiln = Kiln:new(); kiln.name = "k" + i;
    Pot pot = Pot:new(); pot.size = i; pot.kiln = kiln; pot.glazes.append(glaze);
    Firing firing = Firing:new(); firing.heat = i; firing.kiln = kiln;
    firing.chart = Blob:fromString("AAEC");
    kiln.save();
  }
}
string refused() {
  Firing a = firing(0); Firing b = firing(1); Kiln other = kiln("k2");
  b.heat = 10; a.heat = 2000; a.kiln = other; a.chart = null;
  try { a.save(); } catch (e) { note(e.message); }
  return a.heat + a.kiln.name + " " + other.firings.length() + seen;
}
string chained() {
  Firing a = firing(0); Firing b = firing(1);
  a.next = b; b.heat = 10;
  a.save();
  return seen;
}
string oldBlobs() {
  firing(0).chart = Blob:fromString("AA==");
  firing(1);
  return seen;
}
string adopted() {
  Kiln kiln = kiln("k0");
  Pot pot = Pot:new();
  try { kiln.pots.append(pot); } catch (e) { note("refused " + kiln.pots.length()); }
  pot.size = 9;
  kiln.pots.append(pot);
  return seen + Pot:relationshipIn(kiln, kiln).length();
}
string orphans() {
  Kiln kiln = kiln("k0");
  Pot[] homeless = Pot:empty(kiln);
  Pot[] own = Pot:relationshipIn(kiln, kiln);
  foreach (Pot pot: homeless) { note("early"); }
  note("" + own.length());
  Kiln:delete(kiln);
  return seen + homeless.length() + own.length();
}
string loadedBetweenDeletions() {
  Pot first = pot(0);
  Kiln:delete(kiln("k0"));
  Pot second = pot(1);
  Kiln:delete(kiln("k1"));
  Pot[] both; both.append(first); both.append(second);
  Pot:delete(first);
  Glaze glaze = Glaze:all().first();
  note("" + glaze.pots.length());
  Pot:delete(second);
  return seen + glaze.pots.length() + both.select(empty(kiln)).length();
}
string noPartner() {
  Kiln none;
  pot(0).kiln = null;
  return "" + Pot:equals(kiln, none).length() + Pot:equals(kiln, null).length()
    + Pot:notEquals(kiln, none).length() + Pot:relationshipIn(kiln, none).length();
}
string reordered() {
  Crate crate = Crate:new();
  crate.pots = Pot:all();
  Pot[] sorted = Pot:all(); sorted.sortDesc("size");
  crate.pots = sorted;
  return "" + crate.pots.first().size + crate.pots.last().size;
}
string deletedCopy() {
  Pot[] copies = sql:query("select _id_ from pot where size = 1");
  Pot:delete(copies.first());
  return "" + Pot:all().length();
}
void saveIdentity(Identity who) { who.save(); }
string throughIdentity() {
  Potter potter = Potter:new();
  try { saveIdentity(potter); } catch (e) { note("refused"); }
  potter.name = "Ama";
  saveIdentity(potter);
  return seen + Potter:all().length();
}
string lostFile() {
  Firing source = firing(0); Firing target = firing(1); Kiln kiln = kiln("k2");
  sql:execute("update firing set chart = 'never committed' where heat = 0");
  sql:execute("delete from firing where heat = 0");
  kiln.name = "renamed";
  try { target.chart = source.chart; Pot:all().length(); } catch (e) { note("caught"); }
  return seen;
}
string formerJson() {
  Recipe recipe = Recipe:new(); recipe.steps = "{}"; recipe.save();
  json former = recipe.steps;
  recipe.steps = "{}"; recipe.save();
  former.jsonPut("dry", 1); recipe.save();
  note("back");
  recipe.steps = former; recipe.save();
  former.jsonPut("dry", 2); recipe.save();
  return seen;
}
string ends() {
  sql:execute("insert into pot (_id_, _tstamp_, size) select gen_random_uuid(), now() + n * interval '1 day', n / 2 from generate_series(10, 501) n");
  Pot[] largest = Pot:all(); largest.sortDesc("size");
  Pot[] rising = Pot:all(); rising.sortAsc("size");
  Pot last = rising.last();
  return largest.get(0).size + " " + Pot:all().last().size + " " + (last == rising.get(494));
}`;

let app: TestApp;
beforeAll(async () => {
  app = await startApp(source);
});
beforeEach(async () => {
  await app.call('Studio:stock');
  app.statements.length = 0;
});

test.for([
  ['a trigger that changes an object whose own is due fires that once', 'chained', '[0>0][1>11]'],
  ['a trigger reads the old blob, also after a query', 'oldBlobs', '[0>0][AAEC]'],
  [
    'a create trigger sees the owner that its object is appended to',
    'adopted',
    '[refused 1][for k0]2',
  ],
  ['live selections notice the references that a deletion clears', 'orphans', '[1]10'],
  ['a deletion reaches links loaded since the last one', 'loadedBetweenDeletions', '[2]12'],
  ['equals with a null object finds those without a partner', 'noPartner', '1120'],
  ['assigning to a to-many end gives it the new order', 'reordered', '20'],
  ["deleting a query's copy of a row deletes the row", 'deletedCopy', '2'],
  [
    'editing the former value of a json attribute is no update',
    'formerJson',
    '[edited][back][edited][edited]',
  ],
  ['saving through an Identity is waited for', 'throughIdentity', '[refused]1'],
])('%s', async ([, name, expected]) => {
  expect(await app.call(`Studio:${name}`)).toBe(expected);
});

test('a change that beforeUpdate refuses is undone, and an earlier one stays', async () => {
  expect(await app.call('Studio:refused')).toBe('0k0 1[1>10][too hot]');
  const rows = await app.rows(
    'SELECT heat, name, length(chart) FROM firing JOIN kiln ON kiln._id_ = kiln_fk ORDER BY name',
  );
  expect(rows.map(Object.values)).toEqual([
    [0, 'k0', 3],
    [10, 'k1', 3],
    [2, 'k2', 3],
  ]);
});

test('catching the error of a flush does not commit with its changes missing', async () => {
  expect(await app.call('Studio:lostFile')).toBe('[caught]');
  expect(await app.rows("SELECT FROM kiln WHERE name = 'renamed'")).toHaveLength(1);
});

test('get(0) and last() read only a part of a large selection', async () => {
  expect(await app.call('Studio:ends')).toBe('250 250 true');
  const reads = app.statements.filter((text) => text.includes('ORDER BY t.'));
  expect(reads.map((text) => text.includes('LIMIT'))).toEqual([true, true, true, false]);
});
