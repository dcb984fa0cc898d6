// Each function runs twice on the same rows: as usual, and as read-committed, in which the runtime
// reads nothing ahead and puts off no write. Both must see and store the same.
import { beforeAll, expect, test } from 'vitest';
import { apiCaller, flush } from '../../../src/runtime/index.ts';
import { startApp, type TestApp } from '../../support/app.ts';

const villages = 300;
const eachVillage = (body: string) => `foreach (Village v: Village:all()) { ${body} }`;
const see = (value: string) => `seen = (31 * seen + ${value}) % 1000003;`;
const newPlot = (village: string) =>
  `Plot made = Plot:new(); made.size = 3; made.village = ${village}; made.save();`;

// What the loop does, its code, and the most statements that it may take.
const cases: [string, string, number][] = [
  ['counts a selector', eachVillage(see('Plot:relationshipIn(village, v).length()')), 12],
  ['counts a relationship', eachVillage(see('v.plots.length()')), 12],
  [
    'counts by text, with a further condition',
    eachVillage(see('Plot:and(equals(code, v.code), greaterThan(size, 4)).length()')),
    12,
  ],
  [
    'counts by a computed key',
    `for (int i = 0; i < ${villages}; i++) { ${see('Plot:equals(code, "v" + i).length()')} }`,
    20,
  ],
  [
    'finds by a computed key and saves a linked object',
    `for (int i = 0; i < ${villages}; i++) { ${newPlot('Village:equals(code, "v" + i).first()')} }`,
    10,
  ],
  [
    'finds by the elements of a list',
    `int[] numbers; for (int i = 0; i < ${villages}; i++) { numbers.append(7 * i); }
     foreach (int n: numbers) { ${see('Plot:equals(number, n).first().size')} }`,
    12,
  ],
  [
    'reads by the ids in a list, of which some are gone',
    `uuid[] ids; Found[] rows = sql:query("select _id_ as plot from plot order by number limit 600"); foreach (Found f: rows) { ids.append(f.plot); }
     Plot:delete(ids.get(300)); ids.add(200, Village:all().first()._id);
     foreach (uuid id: ids) { Plot p = Plot:read(id); if (p == null) { ${see('1')} } else { ${see('p.number')} } }`,
    40,
  ],
  [
    'finds or creates, and updates',
    `for (int i = 0; i < 900; i++) {
       Village[] found = Village:equals(code, "v" + (i % 450));
       Village v = Village:new();
       if (found.length() > 0) { v = found.first(); } else { v.code = "v" + (i % 450); v.visits = 0; v.save(); }
       v.visits = v.visits + 1; ${see('v.visits')} }`,
    12,
  ],
  [
    'changes the keys that it looks up',
    `for (int i = 0; i < ${villages}; i++) {
       Village[] found = Village:equals(code, "v" + i); ${see('found.length()')}
       found.last().code = "v" + (i + 1); }`,
    12,
  ],
  [
    'walks sorted results',
    eachVillage(
      `Plot[] own = Plot:equals(village, v); own.sortDesc("size"); foreach (Plot p: own) { ${see('p.number')} }`,
    ),
    24,
  ],
  [
    'walks results of which the first hundred are empty',
    `string[] codes; for (int i = 0; i < 102; i++) { codes.append("none" + i); }
     for (int i = 0; i < 100; i++) { codes.append("v" + i); }
     foreach (string c: codes) { foreach (Plot p: Plot:equals(code, c)) { ${see('p.number')} } }`,
    15,
  ],
  [
    'saves what a trigger sometimes refuses',
    `for (int i = 0; i < ${villages}; i++) {
       Visit visit = Visit:new(); visit.code = "v" + (i % 40);
       try { visit.save(); } catch (e) { ${see('i')} } }`,
    3 * villages,
  ],
  [
    'counts what it adds to',
    eachVillage(`${see('v.plots.length()')} ${newPlot('Village:equals(code, "v299").first()')}`),
    3 * villages,
  ],
  [
    'deletes what it finds',
    `for (int i = 0; i < ${villages}; i++) {
       Village:delete(Village:equals(code, "v" + i).first()); ${see('Plot:and(equals(size, 2), empty(village)).length()')} }`,
    6 * villages,
  ],
  [
    'changes rows by SQL',
    `for (int i = 0; i < 20; i++) {
       ${see('Plot:equals(size, i % 9).length()')} int rows = sql:execute("update plot set size = ? where number = ?", (i + 1) % 9, i); }`,
    200,
  ],
  [
    'deletes some of what it walks',
    `Plot held = Plot:equals(number, 5).first(); Village home = held.village;
     foreach (Plot p: Plot:all()) { if (p.size > 4) { Plot:delete(p); } }
     ${see('home.plots.length()')} ${see('Plot:all().length()')}`,
    14,
  ],
  [
    'changes what it walks, of which some objects and selections are held',
    `Plot held = Plot:equals(number, 5).first(); Plot[] large = Plot:greaterThan(size, 7);
     foreach (Plot p: large) { ${see('p.village.visits')} }
     foreach (Plot p: Plot:all()) { p.size = p.size + 1; if (p.number % 7 == 0) { p.save(); } }
     ${see('held.size')} ${see('large.length()')}
     large.first().size = 50; ${see('Plot:equals(number, large.last().number).first().size')}
     Plot:equals(number, 7).first().size = 70; foreach (Plot p: large) { ${see('p.size')} }`,
    20,
  ],
  [
    'changes and deletes what it walks until it throws',
    `Plot[] all = Plot:all(); all.sortAsc("number");
     try {
       foreach (Plot p: all) {
         if (p.number == 11000) { throw "enough"; }
         if (p.size == 0) { Plot:delete(p); } else { p.size = 2 * p.size; }
       }
     } catch (e) { ${see('Plot:equals(number, 10999).first().size')} }
     foreach (Plot p: Village:equals(code, "v1").first().plots) { ${see('p.size')} }`,
    16,
  ],
  ['sums an attribute', `foreach (Plot p: Plot:all()) { ${see('p.size')} }`, 6],
  [
    'leaves a scan early',
    `foreach (Plot p: Plot:all()) { if (p.number == 5) { return p.size; } }`,
    6,
  ],
];

let app: TestApp;

beforeAll(async () => {
  app = await startApp({
    'U.mez': `
      persistent object Village { string code; int visits; }
      persistent object Plot { string code; int number; int size; @ManyToOne Village village via plots; }
      persistent object Visit {
        string code;
        afterCreate {
          Village v = Village:equals(code, after.code).first();
          v.visits = v.visits + 1;
          if (v.visits > 5) { throw "enough"; }
        }
      }
      object Found { uuid plot; }
      unit U;
      void spoil(bool returns) {
        Plot[] all = Plot:all(); all.sortAsc("number");
        try {
          foreach (Plot p: all) {
            if (p.number == 0) { p.size = -1; }
            if (p.number == 11000) { if (returns) { return; } throw "enough"; }
          }
        } catch (e) { }
      }
      void grow() { foreach (Plot p: Plot:all()) { p.size++; p.save(); } }
      ${cases.map(([, code], index) => `int run${index}() { int seen = 0; ${code} return seen; }`).join('\n')}`,
  });
  // The ids are fixed because they decide the order of the rows, and with it the sizes of the batches.
  await app.rows(`
    INSERT INTO village (_id_, code, visits) SELECT md5('village' || n)::uuid, 'v' || n, 0 FROM generate_series(0, ${villages - 1}) n;
    INSERT INTO plot (_id_, code, number, size, village_fk)
    SELECT md5('plot' || n)::uuid, code, n, n % 9, _id_ FROM generate_series(0, 11999) n JOIN village ON code = 'v' || n * n % 293;
    ALTER TABLE plot ADD CONSTRAINT no_negative_size CHECK (size >= 0)`);
});

const stored = `SELECT (SELECT md5(string_agg(code || ' ' || visits, ',' ORDER BY code, visits)) FROM village),
  (SELECT md5(string_agg(concat_ws(' ', number, size, v.code), ',' ORDER BY number, size, v.code))
   FROM plot LEFT JOIN village v ON v._id_ = village_fk), (SELECT count(*) FROM visit)`;

function run(name: string, isolation: 'serializable' | 'read-committed') {
  app.statements.length = 0;
  return app.runtime.transaction(
    { actor: apiCaller, isolation, rollBack: true },
    async (context) => {
      const seen = await context.call(app.find(name));
      await flush(context);
      const statements = app.statements.length;
      const { rows } = await context.session.run({ text: stored, values: [] });
      return { outcome: { seen, rows }, statements };
    },
  );
}

test.for(cases.map(([what, , most], index) => [what, most, index] as const))(
  'a loop that %s gives what one query at each turn would',
  async ([, most, index]) => {
    const plain = await run(`U:run${index}`, 'read-committed');
    const optimised = await run(`U:run${index}`, 'serializable');
    expect(optimised.outcome).toEqual(plain.outcome);
    expect(optimised.statements).toBeLessThanOrEqual(most);
  },
);

test('a scan reads only the columns that its loop uses', async () => {
  await run(`U:run${cases.findIndex(([what]) => what === 'sums an attribute')}`, 'serializable');
  expect(app.statements[0]).toMatch(/^SELECT t\."size" FROM/);
});

test('a loop that changes a large result does not keep its objects', async () => {
  const kept = await app.runtime.transaction(
    { actor: apiCaller, isolation: 'serializable', rollBack: true },
    async (context) => {
      await context.call(app.find('U:grow'));
      return context.work.loadedShapes();
    },
  );
  expect(kept).toEqual([]);
});

// The constraint was added after the start, so the runtime does not know to avoid a scan.
test.for([
  ['returns', true],
  ['throws an error that is caught', false],
] as const)(
  'a write that is refused while the loop goes on fails a function that then %s',
  async ([, returns]) => {
    await expect(
      app.runtime.transaction({ actor: apiCaller }, (context) =>
        context.call(app.find('U:spoil'), [returns]),
      ),
    ).rejects.toThrow(/violates check constraint "no_negative_size"/);
  },
);

test.for([
  [
    'a trigger changes the objects that are looked up',
    `CREATE OR REPLACE FUNCTION pay() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
       UPDATE member SET balance = 1 WHERE code = NEW.code; RETURN NEW; END $$;
     CREATE OR REPLACE TRIGGER pay AFTER INSERT ON advance FOR EACH ROW EXECUTE FUNCTION pay();`,
    'Member:equals(code, "c" + i).first().balance',
  ],
  [
    'a column rounds what is stored',
    'ALTER TABLE advance ALTER amount TYPE numeric(10, 1);',
    'Advance:and(equals(code, "c" + i), greaterOrEqual(amount, 1)).length()',
  ],
  [
    'a column has another collation',
    `CREATE COLLATION IF NOT EXISTS caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
     ALTER TABLE member ALTER code TYPE text COLLATE caseless;`,
    'Member:equals(code, "C" + i).length()',
  ],
])('a loop sees what the database holds when %s', async ([, script, one]) => {
  const scripted = await startApp({
    'sql-scripts/rules.sql': script,
    'U.mez': `
      persistent object Member { string code; int balance; }
      persistent object Advance { string code; decimal amount; }
      unit U;
      int run() {
        int n = 0;
        for (int i = 0; i < 30; i++) {
          Advance a = Advance:new(); a.code = "c" + i; a.amount = 0.96; a.save();
          n = n + ${one};
        }
        return n;
      }`,
  });
  await scripted.rows(
    "INSERT INTO member (_id_, code, balance) SELECT md5('member' || n)::uuid, 'c' || n, 0 FROM generate_series(0, 29) n",
  );
  expect(await scripted.call('U:run')).toBe(30);
});
