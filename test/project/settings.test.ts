import fc from 'fast-check';
import { parseEnvironment } from '../../src/project/environment-file.ts';
import { describe, expect, it } from 'vitest';
import { Failure, placeName } from '../../src/model/index.ts';
import { openProject } from '../../src/project/index.ts';
import { schemaName } from '../../src/project/schema-name.ts';
import { parseSettings } from '../../src/project/settings-file.ts';
import { tempProject } from '../support/project.ts';

function refusal(text: string): string | undefined {
  try {
    parseSettings(text, 'app');
  } catch (error) {
    if (!(error instanceof Failure) || !error.place) throw error;
    return `${placeName(error.place)} ${error.message} ${error.remedy ?? ''}`;
  }
}

describe('settings', () => {
  it('need no file', () => {
    expect(openProject(tempProject({}, 'Home Care').root)).toMatchObject({
      defaultSchema: 'home_care',
      settings: {
        name: 'Home Care',
        apiName: 'Home Care',
        timeZone: 'UTC',
        locale: 'en',
        preventSchemaGeneration: false,
        limits: { queryRows: 1000, runSeconds: 30 },
      },
    });
  });

  it('come from helium.json in any encoding, and keep the defaults of what it leaves out', () => {
    const json =
      '\ufeff{"name": "Santé", "timeZone": "Africa/Nairobi", "limits": {"queryRows": 5}}';
    const { root } = tempProject({ 'helium.json': Buffer.from(json, 'utf16le') });
    expect(openProject(root)).toMatchObject({
      defaultSchema: 'sante',
      settings: {
        name: 'Santé',
        timeZone: 'Africa/Nairobi',
        limits: { queryRows: 5, runSeconds: 30 },
      },
    });
  });

  it.each([
    ['{\n  "timezone": "UTC"\n}', '2:3 There is no setting "timezone". Did you mean "timeZone"?'],
    [
      '{"limits": {"queryRow": 1}}',
      '1:13 There is no setting "limits.queryRow". Did you mean "queryRows"?',
    ],
    ['{"__proto__": 1}', '1:2 There is no setting "__proto__". The settings here are: name,'],
    ['{"name": "a", "name": "b"}', '1:15 "name" is set twice.'],
    ['{"name": " "}', '1:10 "name" must be a name'],
    ['{"name": "a\\u0000"}', '1:10 "name" must be a name'],
    ['{"name": null}', '1:10 "name" must be a name'],
    ['{"apiName": "a/b"}', '1:13 "apiName" must be one part of a URL'],
    ['{"timeZone": "Africa/Atlantis"}', '1:14 "timeZone" must be a time zone'],
    ['{"locale": "English"}', '1:12 "locale" must be a locale'],
    ['{"preventSchemaGeneration": "true"}', '1:29 "preventSchemaGeneration" must be true or false'],
    ['{"limits": {"runSeconds": 0}}', '1:27 "limits.runSeconds" must be a whole number from 1'],
    ['{"limits": 5}', '1:12 "limits" must be an object'],
    ['[]', '1:1 The settings must be an object'],
    ['{\n"name": "a"\n"locale": "en"}', '3:1 This is not valid JSON: a comma is missing'],
    ['{"name": "a",}', '1:14 This is not valid JSON: a name in double quotes should be here'],
    [
      '{“name”: "a"}',
      '1:2 This is not valid JSON: this is not a number, true or false, and text must be in straight',
    ],
    ['// note\n{}', '1:1 This is not valid JSON: it cannot hold comments'],
  ])('refuse %j with the place and the reason', (text, expected) => {
    expect(refusal(text)).toContain(`helium.json:${expected}`);
  });

  it('refuse endless nesting', () => {
    expect(refusal('['.repeat(100_000))).toContain('nested too deeply');
  });

  it('are either refused or valid JSON, whatever the damage', () => {
    const good = '{"name": "a", "limits": {"queryRows": 10}, "preventSchemaGeneration": true}';
    fc.assert(
      fc.property(fc.nat(good.length), fc.nat(3), fc.string({ maxLength: 3 }), (at, cut, put) => {
        const text = good.slice(0, at) + put + good.slice(at + cut);
        if (!refusal(text)) expect(parseSettings(text, 'app')).toMatchObject(JSON.parse(text));
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});

describe('.env', () => {
  it('adds to the real environment, which wins and is not changed', () => {
    const { root } = tempProject({
      '.env': '\ufeffCLINIC_KEY="a b#c"\r\n# note\r\nexport CLINIC_URL=x=1\r\nPATH=no',
    });
    expect(openProject(root).environment).toMatchObject({
      CLINIC_KEY: 'a b#c',
      CLINIC_URL: 'x=1',
      PATH: process.env.PATH,
    });
    expect(process.env.CLINIC_KEY).toBeUndefined();
  });

  it.each([
    ['B=1\n   \nA=2', '2'],
    ['  # A=1\n\tA = two words  # why\n', 'two words'],
    ['source other.sh\nA=postgres://me:p#ss@host/db', 'postgres://me:p#ss@host/db'],
    ['A= # nothing yet', ''],
    ['A="one\nB=two\\nthree" # why', 'one\nB=two\nthree'],
    [`A='{"a": "\\n"}'`, '{"a": "\\n"}'],
  ])('reads %j', (text, value) => {
    expect(parseEnvironment(text).A).toBe(value);
  });

  it.each([
    ['A=1\nDATABASE_URL: postgres://host/db', /DATABASE_URL has no "="/],
    ['A=1\nKEY="abc\nB=2', /quotes around the value of KEY/],
  ])('refuses %j, with its line', (text, message) => {
    expect(() => parseEnvironment(text)).toThrow(
      expect.objectContaining({
        message: expect.stringMatching(message),
        place: { file: '.env', line: 2 },
      }),
    );
  });

  it("may be a folder, as Python's virtual environments are", () => {
    const { root } = tempProject({ '.env/bin/python': '' });
    expect(openProject(root).environment).toEqual({ ...process.env });
  });
});

describe('schemaName', () => {
  it.each([
    ['clinic', 'clinic'],
    ['My Clinic (copy)', 'my_clinic_copy'],
    ['home-care.v2', 'home_care_v2'],
    ['Clínica', 'clinica'],
    ['2024', 'app_2024'],
    ['public', 'app_public'],
    ['pg_catalog', 'app_pg_catalog'],
    ['---', 'app'],
    ['診所', 'u8a3au6240'],
  ])('of %j is %s', (name, schema) => {
    expect(schemaName(name)).toBe(schema);
  });

  it('is always an identifier that PostgreSQL keeps whole', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'grapheme', maxLength: 100, size: 'max' }), (name) => {
        expect(schemaName(name)).toMatch(/^(?!pg_)[a-z][a-z0-9_]{0,62}$/);
      }),
      { seed: 1 },
    );
  });
});
