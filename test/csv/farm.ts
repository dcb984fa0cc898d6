import { Parser } from '@oclif/core';
import { beforeAll } from 'vitest';
import { importFlags, importOptions } from '../../src/cli/import-flags.ts';
import { importReport } from '../../src/cli/import-output.ts';
import { bufferSource, importCsv } from '../../src/csv/import/index.ts';
import { startApp, type TestApp } from '../support/app.ts';
import { testDatabase } from '../support/database.ts';

const files = {
  'helium.json': '{ "timeZone": "Africa/Johannesburg" }',
  'Model.mez': `
    enum SEX { Female, Male, NA }
    persistent object Village { string name; }
    @NotTracked persistent object Farmer {
      string code; string name; string notes; string status; string crops; int age; SEX sex;
      decimal amount; decimal hectares; decimal latitude; date born; date due; date period;
      datetime seenAt; datetime submissionTime; bool consent; bool maize; uuid form; json tools;
      @ManyToOne Village village via farmers;
    }`,
  'Uploads.mez': `unit Uploads;
    int count(blob file) { Farmer[] farmers = Farmer:fromCsv(file); return farmers.length(); }
    void line(string header, string text) { Farmer:fromCsvLine(header, text); }`,
};

/** An app in Johannesburg's zone, and `csv-import` into its emptied table of farmers. */
export function farm() {
  const database = testDatabase();
  let app: TestApp;
  beforeAll(async () => void (app = await startApp(files, database)));

  async function add(text: string, ...flags: string[]) {
    const parsed = await Parser.parse(flags, { flags: importFlags });
    const source = bufferSource(Buffer.from(text));
    const result = await importCsv(app.runtime, 'Farmer', source, importOptions(parsed.flags));
    const stored = await app.rows(
      `SELECT jsonb_strip_nulls(to_jsonb(f) - '_id_' - '_tstamp_') AS row FROM farmer f ORDER BY _tstamp_, _id_`,
    );
    const rows = stored.map(({ row }) => row);
    const column = (name: string) => rows.map((row) => row[name.toLowerCase()] ?? null);
    return { ...importReport(result), accepted: result.accepted, rows, column };
  }

  return {
    app: () => app,
    add,
    async load(text: string, ...flags: string[]) {
      await app.rows('DELETE FROM farmer');
      return add(text, ...flags);
    },
  };
}

/** A file with a code in each row, and these cells in quotes under one header. */
export function columnOf(header: string, cells: readonly string[], separator = ',') {
  const rows = cells.map((cell, index) => `c${index}${separator}"${cell}"\n`);
  return `code${separator}${header}\n${rows.join('')}`;
}
