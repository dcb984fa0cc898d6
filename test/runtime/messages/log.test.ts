import { beforeAll, beforeEach, expect, test } from 'vitest';
import { startApp, type TestApp } from '../../support/app.ts';

const source = `validator needed { notnull(); }
persistent object Hive { @needed("unnamed") string name; }
unit Apiary;
void note(int frames) { Mez:log(frames); Mez:warn("light"); Mez:error("No queen"); }
json read(string text) { return text; }
void saveUnnamed() { Hive:new().save(); }
void trySavingUnnamed() { try { saveUnnamed(); } catch (e) {} }`;

let app: TestApp;
beforeAll(async () => {
  app = await startApp({
    'Apiary.mez': source,
    'web-app/lang/en.lang': 'light = Only {frames} frames\nunnamed = Name the hive',
  });
});
beforeEach(async () => {
  await app.rows('TRUNCATE __logging_log__');
});

const entries = async () =>
  (await app.rows('SELECT level, value FROM __logging_log__ ORDER BY _tstamp_')).map(
    ({ level, value }) => `${level} ${value}`,
  );

test('each function has its level, and translates what is a key', async () => {
  await app.call('Apiary:note', 4);
  expect(await entries()).toEqual(['INFO 4', 'WARNING Only 4 frames', 'SEVERE No queen']);
});

test('text that is not JSON converts to null, and is logged', async () => {
  expect(await app.call('Apiary:read', '{bees')).toBeNull();
  expect(await entries()).toEqual([
    expect.stringContaining('SEVERE "{bees" could not be converted to json.'),
  ]);
});

test('a failed validator is logged unless the app catches it', async () => {
  await app.call('Apiary:trySavingUnnamed');
  expect(await entries()).toEqual([]);
  await expect(app.call('Apiary:saveUnnamed')).rejects.toThrow('Name the hive');
  expect(await entries()).toEqual([expect.stringContaining('SEVERE Hive.name is not valid')]);
});
