import { beforeAll, expect, test } from 'vitest';
import { startApp, type TestApp } from '../../support/app.ts';

let app: TestApp;
beforeAll(async () => {
  app = await startApp({
    'Model.mez': `@Role("Clerk") object Clerk {} @Role("Auditor") object Auditor {} @Role("Guest") object Guest {}
      persistent object Desk {}
      @RolesAllowed("Clerk", "rw") @RolesAllowed("Auditor", "r")
      object Ledger { int total; @ManyToOne Desk desk via ledgers; @ManyToMany Desk readers via read; }`,
    'Main.mez': `unit Main;
      Ledger one() { Ledger[] all = Ledger:all(); return all.first(); }
      Desk desk() { Desk[] all = Desk:all(); return all.first(); }
      void create() { Ledger l = Ledger:new(); l.desk = Desk:new(); l.save(); }
      void update() { Ledger l = one(); l.total = 9; }
      void link() { Desk d = Desk:new(); d.save(); d.read.append(one()); }
      void remove() { Ledger:delete(one()); }
      int count() { Ledger[] all = Ledger:all(); return all.length(); }
      int walk() { Desk d = desk(); return d.ledgers.length(); }`,
  });
  await app.call('Main:create');
});

test.each(['one', 'count', 'walk'])('only a listed role may read: %s', async (name) => {
  await expect(app.callAs({ role: 'Auditor' }, `Main:${name}`)).resolves.toBeTruthy();
  await expect(app.callAs({ role: 'Guest' }, `Main:${name}`)).rejects.toThrow(
    'does not let the role "Guest" read a Ledger',
  );
});

test.each(['create', 'update', 'link', 'remove'])('only "rw" may write: %s', async (name) => {
  await expect(app.callAs({ role: 'Auditor' }, `Main:${name}`)).rejects.toThrow(
    'does not let the role "Auditor" change a Ledger',
  );
  await app.callAs({ role: 'Clerk' }, `Main:${name}`);
});
