import { beforeAll, describe, expect, test } from 'vitest';
import {
  type Blob,
  blobOf,
  bytesOf,
  apiCaller,
  filesOf,
  restoreSnapshot,
} from '../../../../src/runtime/index.ts';
import { startApp, type TestApp } from '../../../support/app.ts';
import { visitOf } from './visit.ts';

const model = `
  validator needed { notnull(); }
  persistent object Ward { string name; }
  @NotTracked persistent object Bed {
    @needed("needed") string code; json notes; blob photo;
    @ManyToOne Ward ward via beds;
  }
  object Line { string text; @ManyToOne Ward ward via lines; }
  object Pick { @OneToOne Ward ward; }`;

const main = `unit Main;
  Ward ward; Ward[] wards; Bed bed; Bed[] beds; json part; blob file; Pick pick;
  void makeWard(string name) { ward = Ward:new(); ward.name = name; ward.save(); }
  void rename(string name) { ward.name = name; }
  void dropWard() { Ward:delete(ward); }
  bool hasWard() { return ward != null; }
  void listMany() { for (int i = 0; i < 200; i++) { makeWard("many"); wards.append(ward); } }
  void listOne() { wards.append(ward); }
  int wardCount() { return wards.length(); }
  void select(string name) { wards = Ward:equals(name, name); }
  void query(string name) { wards = sql:query("select * from ward where name = ?", name); }
  void draft() { bed = Bed:new(); bed.ward = ward; beds = ward.beds; }
  void fill() { bed.code = "B1"; }
  int bedCount() { return beds.length(); }
  void addLine() { Line line = Line:new(); line.text = "kept"; line.ward = ward; }
  string lineText() { Line[] lines = ward.lines; Line line = lines.first(); return line.text; }
  void annotate() { bed.notes = /%{"a": {"n": 1}}%/; part = bed.notes.jsonGet("a"); }
  void editPart() { part.jsonPut("n", 2); }
  void hold(blob given) { file = given; }
  void attach() { bed.photo = file; }
  void takePhoto() { file = bed.photo; }
  void clearPhoto() { bed.photo = null; }
  void addBed(string code) { Bed b = Bed:new(); b.code = code; ward.beds.append(b); }
  void sortBeds() { beds = ward.beds; beds.sortDesc("code"); }
  string codes() { string s; foreach (Bed b: beds) { s = s + b.code; } return s; }
  void pickAgain() { pick = Pick:new(); pick.ward = ward; }
  bool isPicked() { return pick.ward == ward; }
  Line[] lines;
  void listLines(int count, int doublings) {
    string text = "x"; for (int i = 0; i < doublings; i++) { text = text + text; }
    for (int i = 0; i < count; i++) { Line l = Line:new(); l.text = text + i; l.ward = ward; lines.append(l); }
  }
  string lastLine() { return lines.last().text + " " + lines.last().ward.name + " " + lines.length(); }
  void newWard() { ward = Ward:new(); }
  void saveAs(string name) { ward.name = name; ward.save(); }`;

let app: TestApp;
beforeAll(async () => {
  app = await startApp({ 'Model.mez': model, 'Main.mez': main });
});

const named = (name: string) => app.rows('SELECT _id_ FROM ward WHERE name = $1', [name]);

describe('stored objects', () => {
  test('an assignment many requests later is stored', async () => {
    const visit = visitOf(app);
    await visit.call('makeWard', 'first');
    await visit.call('hasWard');
    await visit.call('rename', 'second');
    expect(await named('second')).toHaveLength(1);
  });

  test('leave their lists when the page itself deletes them', async () => {
    const visit = visitOf(app);
    for (const name of ['stays', 'goes']) {
      await visit.call('makeWard', name);
      await visit.call('listOne');
    }
    await visit.call('dropWard');
    expect(await visit.call('wardCount')).toBe(1);
  });

  test('keep the order that a relationship was sorted in', async () => {
    const visit = visitOf(app);
    await visit.call('makeWard', 'sorted');
    for (const code of ['b', 'a', 'c']) await visit.call('addBed', code);
    await visit.call('sortBeds');
    await visit.call('addBed', 'z');
    expect(await visit.call('codes')).toBe('cbaz');
  });

  test('do not keep objects that the program can no longer reach', async () => {
    const visit = visitOf(app);
    await visit.call('makeWard', 'picked');
    await visit.call('pickAgain');
    const { length } = visit.text;
    await visit.call('pickAgain');
    expect([await visit.call('isPicked'), visit.text.length]).toEqual([true, length]);
  });

  test('are read again in one statement for each type', async () => {
    const visit = visitOf(app);
    await visit.call('listMany');
    app.statements.length = 0;
    expect(await visit.call('wardCount')).toBe(200);
    expect(app.statements).toHaveLength(1);
  });

  test('one that someone else deletes becomes null, and leaves its lists', async () => {
    const visit = visitOf(app);
    await visit.call('makeWard', 'doomed');
    await visit.call('listOne');
    await app.rows(`DELETE FROM ward WHERE name = 'doomed'`);
    expect([await visit.call('hasWard'), await visit.call('wardCount')]).toEqual([false, 0]);
  });

  test('keep their links to in-memory objects', async () => {
    const visit = visitOf(app);
    await visit.call('makeWard', 'lined');
    await visit.call('addLine');
    expect(await visit.call('lineText')).toBe('kept');
  });

  test('a part of a json attribute still changes its row', async () => {
    const visit = visitOf(app);
    await visit.call('makeWard', 'noted');
    for (const step of ['draft', 'fill', 'annotate', 'editPart']) await visit.call(step);
    expect(await app.rows('SELECT notes::text FROM bed WHERE notes IS NOT NULL')).toEqual([
      { notes: expect.stringMatching(/"n": ?2/) },
    ]);
  });
});

describe('unsaved objects', () => {
  test('a linked one is listed by its partner, reported once, and stored when valid', async () => {
    const visit = visitOf(app);
    await visit.call('makeWard', 'drafting');
    app.log.length = 0;
    await visit.call('draft');
    expect(await visit.call('bedCount')).toBe(1);
    await visit.call('fill');
    expect(await visit.call('bedCount')).toBe(1);
    const [{ _id_ }] = await named('drafting');
    expect(await app.rows('SELECT code FROM bed WHERE ward_fk = $1', [_id_])).toEqual([
      { code: 'B1' },
    ]);
    expect(app.log).toHaveLength(1);
  });

  test('going back to one that has since been saved finds its row', async () => {
    const visit = visitOf(app);
    await visit.call('newWard');
    const form = visit.text;
    await visit.call('saveAs', 'typo');
    visit.text = form;
    await visit.call('saveAs', 'mended');
    expect([(await named('typo')).length, (await named('mended')).length]).toEqual([0, 1]);
  });
});

test.each(['select', 'query'])('a collection from %s is not read until it is used', async (how) => {
  const visit = visitOf(app);
  await visit.call(how, how);
  await visitOf(app).call('makeWard', how);
  expect(await visit.call('wardCount')).toBe(1);
});

describe('large variables', () => {
  test('are written once, with the files that they name, and come back whole', async () => {
    const visit = visitOf(app);
    await visit.call('makeWard', 'long');
    await visit.call('hold', blobOf(Buffer.from('beside a list'), 'a.txt'));
    await visit.call('listLines', 3_000, 0);
    expect(visit.text.length).toBeLessThan(1000);
    expect(filesOf(JSON.parse(visit.text))).toHaveLength(2);
    app.statements.length = 0;
    expect(await visit.call('lastLine')).toBe('x2999 long 3000');
    expect(app.statements.filter((text) => text.startsWith('INSERT'))).toEqual([]);
    await visit.call('listLines', 1, 1);
    expect(await visit.call('lastLine')).toBe('xx0 long 3001');
  });

  test('are refused past their limit', async () => {
    await expect(visitOf(app).call('listLines', 65, 20)).rejects.toThrow('more than 64 MB');
  });
});

describe('files', () => {
  const fileIn = (text: string) =>
    app.runtime.transaction({ actor: apiCaller }, async (context) => {
      await restoreSnapshot(context, JSON.parse(text));
      const file = context.variables[app.runtime.variables.get('Main:file')!.index] as Blob;
      return [file.name, await bytesOf(context, file.content)] as const;
    });

  test('are written once, and neither read nor copied by later requests', async () => {
    const visit = visitOf(app);
    const bytes = Buffer.alloc(1_000_000, 7);
    await visit.call('hold', blobOf(bytes, 'scan.png', 'image/png'));
    app.statements.length = 0;
    await visit.call('hasWard');
    expect(app.statements).toEqual([]);
    expect(visit.text.length).toBeLessThan(1000);
    const [name, read] = await fileIn(visit.text);
    expect([name, read.equals(bytes)]).toEqual(['scan.png', true]);
  });

  test('one taken from a row outlasts the row', async () => {
    const visit = visitOf(app);
    await visit.call('hold', blobOf(Buffer.from('x-ray'), 'a.txt'));
    await visit.call('makeWard', 'filed');
    for (const step of ['draft', 'fill', 'attach', 'takePhoto', 'clearPhoto'])
      await visit.call(step);
    expect(String((await fileIn(visit.text))[1])).toBe('x-ray');
  });
});

test('values are found by name in a changed app, and those that no longer fit are dropped', async () => {
  const before = await startApp({
    'Model.mez': `enum TONE { Low, High } object Draft { int gone; string title; int size; }
      persistent object Row { string label; }`,
    'Main.mez': `unit Main; int retyped; Draft draft; TONE tone; TONE[] tones; Row[] rows;
      void set() { retyped = 1; draft = Draft:new(); draft.title = "T"; draft.size = 3;
        tone = TONE.High; tones.append(TONE.High); tones.append(TONE.Low);
        Row row = Row:new(); row.save(); rows = Row:notEquals(label, "secret"); }`,
  });
  const visit = visitOf(before);
  await visit.call('set');
  visit.app = await startApp(
    {
      'Model.mez': `enum TONE { Low } object Draft { bool size; string title; }
        persistent object Row { }`,
      'Main.mez': `unit Main; Row[] rows; TONE[] tones; TONE tone; Draft draft; string retyped;
        string show() { return String:concat(retyped, "|", draft.title, "|", draft.size, "|", tone,
          "|", tones.length(), "|", rows.length()); }`,
    },
    before.database,
  );
  expect(await visit.call('show')).toBe('|T|||1|0');
});
