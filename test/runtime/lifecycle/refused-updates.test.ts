import { beforeAll, expect, test } from 'vitest';
import { apiCaller } from '../../../src/runtime/index.ts';
import { startApp, type TestApp } from '../../support/app.ts';
import { standIn } from '../../support/provider.ts';

const attempt = (code: string) => `try { ${code} } catch (e) { seen = seen + "caught"; }`;
const note = 'Note:new().save();';
const changes = (n: number) =>
  `change = "${n}"; count++; list.append(${n}); memo.n = ${n}; j.jsonPut("k", ${n});`;
const transfer = 'p.balance = p.balance - 50; q.balance = q.balance + 50;';

// Both accounts start with 10. A result gives what was seen, the balances, the bank's total, and the
// numbers of links and messages. Undefined stands for a request that fails and stores nothing.
const cases: [string, string, string | undefined][] = [
  ['undoes the credit that follows a debit', attempt(transfer), 'caught 10 10 0 0 0'],
  [
    'undoes a credit to an object that was changed first',
    attempt(`q.phone = "2"; ${transfer}`),
    'caught 10 10 0 0 0',
  ],
  [
    'leaves a loop with a count of the changes that were stored',
    'int n = 0; for (int i = 0; i < 5; i++) { try { p.balance = p.balance - 4; n = n + 4; } catch (e) {} } bank.total = n;',
    ' 2 10 8 0 0',
  ],
  [
    'keeps a total of the changes before it',
    attempt('q.balance = 11; bank.total++; p.balance = -1; bank.total++;'),
    'caught 10 11 1 0 0',
  ],
  [
    'undoes later changes to memory, and keeps the earlier ones',
    `int[] list; Memo memo = Memo:new(); json j = "{}"; count = 0;
     string change = ""; ${attempt(`${changes(1)} p.balance = -1; ${changes(2)}`)}
     seen = seen + change + count + list.length() + memo.n + j;`,
    'caught1111{"k":1} 10 10 0 0 0',
  ],
  [
    'undoes what a function does with the result of the one that assigns',
    `int n = 0; ${attempt('n = debit(p);')} seen = seen + n;`,
    'caught0 10 10 0 0 0',
  ],
  [
    'keeps what the triggers of an earlier change do to a unit variable',
    `accepted = 0; ${attempt('q.balance = 11; p.balance = -1; accepted = 100;')} seen = seen + accepted;`,
    'caught1 10 11 0 0 0',
  ],
  [
    'keeps the variables from before a later block that catches it',
    attempt(
      `p.balance = -1; string kept = "kept"; ${'try { kept = "lost"; p.save(); } catch (x) { seen = kept; }'}`,
    ),
    'kept 10 10 0 0 0',
  ],
  [
    'undoes a credit that has a block of its own',
    attempt('p.balance = -40; try { q.balance = 60; bank.total = 1; } catch (x) { seen = "no"; }'),
    'caught 10 10 0 0 0',
  ],
  [
    'undoes a change without triggers that has a block of its own',
    attempt('p.balance = -40; try { bank.total = 1; } catch (x) { seen = "no"; }'),
    'caught 10 10 0 0 0',
  ],
  [
    'comes before an error that is thrown later',
    'try { p.balance = -1; throw "mine"; } catch (e) { seen = e.message; }',
    'overdrawn 10 10 0 0 0',
  ],
  [
    'undoes later changes to an object without triggers',
    attempt('bank.total = 1; p.balance = -1; bank.total = 2;'),
    'caught 10 10 1 0 0',
  ],
  [
    'undoes a later many-to-many link',
    attempt('p.balance = -1; bank.members.append(p);'),
    'caught 10 10 0 0 0',
  ],
  [
    'comes before a message is sent',
    attempt('p.balance = -1; Mez:sms(p, "phone", "debited");'),
    'caught 10 10 0 0 0',
  ],
  [
    'keeps an earlier change that its triggers accept',
    attempt('q.balance = 11; p.balance = -1;'),
    'caught 10 11 0 0 0',
  ],
  [
    'keeps what the object was given before the block',
    `p.balance = 15; ${attempt('p.balance = p.balance - 100; p.save();')}`,
    'caught 15 10 0 0 0',
  ],
  ['is not caught by a later block that saves something else', transfer + attempt(note), undefined],
  [
    'is not caught by a later block that only queries',
    transfer + attempt('Note:all().length();'),
    undefined,
  ],
  [
    'skips the catch and the finally of a later block, which it has undone',
    attempt(
      `${transfer} try { ${note} } catch (x) { seen = "no"; } finally { seen = seen + "f"; }`,
    ),
    'caught 10 10 0 0 0',
  ],
  [
    'is caught by a later block that saves the object',
    transfer + attempt('p.save(); q.save();'),
    'caught 10 10 0 0 0',
  ],
  [
    'is caught by a later block that changes the object again and saves it',
    transfer + attempt('p.phone = "2"; p.save();'),
    'caught 10 10 0 0 0',
  ],
  [
    'leaves a JSON variable as part of its attribute',
    `json held = p.details; ${attempt('held.jsonPut("bad", 1);')} held.jsonPut("good", 1); seen = seen + p.details;`,
    'caught{"good":1} 10 10 0 0 0',
  ],
];

let app: TestApp;

beforeAll(async () => {
  const functions = cases.map(
    ([, code], index) => `string run${index}() {
      accepted = 0; Bank bank = Bank:new(); bank.total = 0; bank.save();
      Account p = account(1); Account q = account(2); string seen = ""; ${code} return seen; }`,
  );
  app = await startApp({
    'web-app/lang/en.lang': 'debited=Debited\nbefore=Before\noverdrawn=Overdrawn',
    'U.mez': `
      persistent object Bank { int total; @ManyToMany Account members via banks; }
      persistent object Note {}
      @NotTracked persistent object Account {
        int number; int balance; string phone; json details;
        beforeUpdate { if (after.balance < 0 || after.details.jsonContains("bad")) { Mez:alertWarn("overdrawn"); throw "overdrawn"; } }
        afterUpdate { U:accepted = U:accepted + 1; Mez:log("accepted"); }
      }
      object Memo { int n; }
      unit U;
      int count; int accepted;
      int debit(Account a) { a.balance = a.balance - 50; return 50; }
      void alerting() {
        accepted = 0; Account p = account(1); Account q = account(2);
        try { q.balance = 11; Mez:alert("before"); p.balance = -1; Mez:alert("debited"); Mez:alertWarn("debited"); } catch (e) {}
      }
      Account account(int number) {
        Account a = Account:new();
        a.number = number; a.balance = 10; a.phone = "27820000001"; a.details = "{}";
        a.save();
        return a;
      }
      ${functions.join('\n')}`,
  });
});

test.for(cases.map((each, index) => [...each, index] as const))(
  'the refusal of an update %s',
  async ([, , expected, index]) => {
    await app.rows('DELETE FROM account; DELETE FROM bank');
    const running = app.call(`U:run${index}`);
    if (expected === undefined) {
      await expect(running).rejects.toThrow('overdrawn');
      expect(await app.rows('SELECT FROM account')).toEqual([]);
      return;
    }
    const seen = await running;
    const [{ stored }] = await app.rows(
      `SELECT concat_ws(' ', (SELECT string_agg(balance::text, ' ' ORDER BY number) FROM account),
         (SELECT total FROM bank), (SELECT count(*) FROM bank_members),
         (SELECT count(*) FROM "${app.database.schema}__helium".outbox)) AS stored`,
    );
    expect(`${seen} ${stored}`).toBe(expected);
  },
);

test("the refusal of an update undoes later alerts, keeps the trigger's warning, and logs nothing twice", async () => {
  const runs = app.runtime.functions.get('U:alerting')!;
  const shown = await app.runtime.transaction({ actor: apiCaller, runs }, async (context) => {
    await context.call(runs);
    return [
      ...context.alerts.map(({ text }) => text),
      ...context.log.entries.map(({ message }) => message),
    ];
  });
  expect(shown).toEqual(['Before', 'Overdrawn', 'accepted']);
});

test('the refusal of an update does not repeat the outbound call of an earlier one', async () => {
  const service = await standIn(() => [200, {}]);
  const { call } = await startApp(`
    persistent object Item {
      int n;
      beforeUpdate { if (after.n < 0) { throw "negative"; } }
      afterUpdate { MezApiRequest r = MezApiRequest:new(); r.url = "${service.url}"; api:get(r); }
    }
    unit U;
    Item item() { Item made = Item:new(); made.n = 0; made.save(); return made; }
    string run() {
      Item a = item(); Item b = item();
      try { a.n = 1; b.n = -1; } catch (e) {}
      return a.n + " " + b.n;
    }`);
  expect(await call('U:run')).toBe('1 0');
  expect(service.requests).toHaveLength(1);
});
