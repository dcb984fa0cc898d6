import { beforeAll, beforeEach, expect, test } from 'vitest';
import { apiCaller, takeSnapshot } from '../../../src/runtime/index.ts';
import { startApp, type TestApp } from '../../support/app.ts';
import { testDatabase } from '../../support/database.ts';
import { visitOf } from '../serialization/snapshots/visit.ts';

const files = {
  'Main.mez': `
    persistent object Receipt { string title; blob scan; }
    persistent object Shown { blob scan; }
    object Folder { @ManyToOne Shown shown; }
    unit Main;
    Receipt chosen; Receipt[] listed; Receipt draft; blob file; Folder folder;
    Receipt first() { return Receipt:equals(title, "1").first(); }
    void choose() { chosen = first(); }
    void discard() { Receipt:delete(chosen); Receipt:all().length(); }
    void discardListed() {
      foreach (Receipt each: Receipt:all()) { listed.append(each); Receipt:delete(each); }
      chosen = listed.first();
    }
    void discardThenHold() { Receipt r = first(); Receipt:delete(r); Receipt:all().length(); chosen = r; }
    void discardBySql() { choose(); sql:execute("delete from receipt"); }
    void truncate() { choose(); sql:execute("truncate receipt"); }
    void saveAgain() { chosen.save(); }

    void take() { file = first().scan; }
    void takeAndOverwrite() { take(); first().scan = Blob:fromString("AAAA"); }
    void takeAndOverwriteBySql() { take(); sql:execute("update receipt set scan = 'new'"); }
    void takeAndDeleteBySql() { take(); sql:execute("delete from receipt"); }
    void takeFromView() {
      folder = Folder:new(); folder.shown = Shown:read(first()._id);
      file = folder.shown.scan;
      Receipt:delete(first());
    }
    void copy() { draft = Receipt:new(); draft.scan = first().scan; }
    void copyAndDelete() { copy(); Receipt:delete(first()); }
    string held() { if (draft != null) { file = draft.scan; } return Blob:toString(file); }

    void undelete() { Receipt r = first(); Receipt:delete(r); Receipt:all().length(); r.save(); }
    void undeleteOwn() { sql:execute("update receipt set scan = 'own'"); undelete(); }
    void purge() {
      sql:execute("update receipt set title = title where false");
      foreach (Receipt each: Receipt:all()) {
        if (each.scan != null) { Receipt:delete(each); }
        Receipt:all().length();
      }
    }`,
  'sql-scripts/shown.sql': `DO $$ BEGIN PERFORM __he_delete_table_or_view__('shown'); END $$;
    CREATE VIEW shown AS SELECT _id_, scan FROM receipt;`,
};

let app: TestApp;
beforeAll(async () => {
  // With one connection, whatever waited for a second from the pool would wait for ever.
  app = await startApp(files, testDatabase({ maxConnections: 1 }));
});
beforeEach(async () => {
  await app.rows(`DELETE FROM receipt; INSERT INTO receipt (title, scan, _tstamp_)
    VALUES ('1', 'one', '2026-01-01'), ('2', 'two', '2026-01-02')`);
  app.statements.length = 0;
});

const scansOfFirst = async () =>
  (await app.rows("SELECT scan FROM receipt WHERE title = '1'")).map(({ scan }) => String(scan));
const base64 = (text: string) => Buffer.from(text).toString('base64');
const byteReads = () => app.statements.filter((text) => text.includes("'base64'"));

test.for(['discard', 'discardListed', 'discardThenHold', 'discardBySql'])(
  'after %s the row is gone, and a later request can save the object again with its file',
  async (name) => {
    const visit = visitOf(app);
    await visit.call('choose');
    await visit.call(name);
    expect(await scansOfFirst()).toEqual([]);
    await visit.call('saveAgain');
    expect(await scansOfFirst()).toEqual(['one']);
  },
);

test('the files of a list of deleted objects are read in one statement', async () => {
  await visitOf(app).call('discardListed');
  expect(byteReads()).toHaveLength(1);
});

test.for([
  'takeAndOverwrite',
  'takeAndOverwriteBySql',
  'takeAndDeleteBySql',
  'takeFromView',
  'copyAndDelete',
])('after %s the page still has the file', async (name) => {
  const visit = visitOf(app);
  await visit.call(name);
  expect(await visit.call('held')).toBe(base64('one'));
});

test.for([
  ['take', 'DELETE FROM receipt'],
  ['copy', 'DELETE FROM receipt'],
  ['copy', "UPDATE receipt SET scan = 'new'"],
])('after %s the page keeps the file through a %s between requests', async ([name, statement]) => {
  const visit = visitOf(app);
  await visit.call(name);
  await app.rows(statement);
  expect(await visit.call('held')).toBe(base64('one'));
});

test.for([
  ['undelete', 'one'],
  ['undeleteOwn', 'own'],
])('%s saves an object that only a local holds again, with its file', async ([name, scan]) => {
  await app.call(`Main:${name}`);
  expect(await scansOfFirst()).toEqual([scan]);
});

test('deleting in a loop reads no file that nothing holds', async () => {
  await visitOf(app).call('purge');
  expect([await app.rows('SELECT FROM receipt'), byteReads()]).toEqual([[], []]);
});

test('a file that someone else removes during the request fails only what uses its bytes', async () => {
  const visit = visitOf(app);
  visit.text = await app.runtime.transaction({ actor: apiCaller }, async (context) => {
    await context.call(app.find('Main:take'));
    await context.session.run({ text: 'DELETE FROM receipt', values: [] });
    return JSON.stringify(await takeSnapshot(context));
  });
  await expect(visit.call('held')).rejects.toThrow('The file has been removed since it was read.');
});

test('after a TRUNCATE the request goes through, and saving again says that the file is gone', async () => {
  const visit = visitOf(app);
  await visit.call('truncate');
  expect(await scansOfFirst()).toEqual([]);
  await expect(visit.call('saveAgain')).rejects.toThrow('The file has been removed');
});
