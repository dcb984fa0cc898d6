import type { csvBuiltIns } from '../model/index.ts';
import {
  assign,
  type Blob,
  bytesOf,
  type Context,
  Entity,
  type Implementations,
  type JsonObject,
  limits,
  listOf,
  quoted,
  save,
  type Shape,
  type Value,
} from '../runtime/index.ts';
import { collectionCsv } from './collection-csv.ts';
import { countMatches, matchColumns } from './columns.ts';
import { CsvError } from './csv-error.ts';
import { fromCsvLine, singleRow, withoutLine } from './line-reader.ts';
import { entityOf, partOf } from './parts.ts';
import type { Recognise } from './reading/header.ts';
import type { Row } from './reading/rows.ts';
import { misfit, openSheet, type Sheet, sheetOfText } from './reading/sheet.ts';
import { bufferSource } from './reading/source.ts';
import { rowReader, valuesOf } from './row-reader.ts';

export const csvPort: Implementations<typeof csvBuiltIns> = {
  'T:fromCsv': async (x, shape, file) => {
    const sheet = await sheetIn(x, file, (cells) => countMatches(shape, cells));
    const columns = matchColumns(shape, sheet);
    const part = partOf(shape, columns);
    const read = rowReader(x, sheet, columns);
    const build = (row: Row) => entityOf(x, part, valuesOf(sheet, read, row));
    return listOf(shape, await mapRows(x, sheet, build));
  },
  'T:fromCsvLine': fromCsvLine,
  'Mez:createBatch': createBatch,
  'Mez:collectionCsv': collectionCsv,
  'Json:fromCsv': async (x, file) => {
    const sheet = await sheetIn(x, file);
    return mapRows(x, sheet, jsonReader(sheet));
  },
  'Json:fromCsvLine': (_, header, line) =>
    withoutLine(() => {
      const sheet = sheetOfText(header);
      return jsonReader(sheet)(singleRow(sheet, line));
    }),
};

async function sheetIn(x: Context, file: Blob, recognise?: Recognise): Promise<Sheet> {
  return openSheet(bufferSource(await bytesOf(x, file.content)), { recognise });
}

/** Gives way to other requests, and keeps to the limits, as a loop of the program's own would. */
async function mapRows<T>(x: Context, sheet: Sheet, convert: (row: Row) => T): Promise<T[]> {
  const results: T[] = [];
  for (const row of sheet.rows()) {
    if (results.push(convert(row)) > limits.collectionLength) {
      throw new CsvError({
        message: `The file has more than ${limits.collectionLength} rows.`,
        remedy: 'Split it, or load it with "helium csv-import".',
      });
    }
    if (--x.fuel < 0) await x.giveWay();
  }
  return results;
}

function jsonReader(sheet: Sheet): (row: Row) => JsonObject {
  const positions = new Map<string, number>();
  sheet.headers.forEach((header, position) => {
    if (positions.has(header)) {
      const message = `Two columns are named ${quoted(header)}.`;
      throw new CsvError({ line: sheet.row.line, message, remedy: 'Rename or remove one.' });
    }
    if (header !== '') positions.set(header, position);
  });
  return (row) => {
    const problem = misfit(sheet, row);
    if (problem) throw new CsvError(problem);
    return new Map([...positions].map(([header, at]) => [header, row.cells[at] || null]));
  };
}

/** Rows are stored as they were written. Whatever is wrong with one shows when it is read. */
async function createBatch(x: Context, name: string | null, file: Blob): Promise<Entity> {
  const { shapes } = x.runtime;
  // Which object the rows are for is not known yet. One name among others could be chance.
  const recognise: Recognise = (cells) => {
    const count = Math.max(...shapes.all().map((shape) => countMatches(shape, cells)));
    return count > 1 || cells.length === 1 ? count : 0;
  };
  const sheet = await sheetIn(x, file, recognise);
  const { separator, row: header } = sheet;
  const showsSeparator = sheetOfText(header.text).separator === separator;
  const batch = filled(x, shapes.get('MezBatch'), {
    name,
    header: showsSeparator ? header.text : `sep=${separator}\n${header.text}`,
  });
  const itemShape = shapes.get('MezBatchItem');
  const items = await mapRows(x, sheet, ({ text, line }) =>
    filled(x, itemShape, { processed: false, value: text, lineNumber: line }),
  );
  await save(x, batch);
  for (const item of items) {
    item.values[itemShape.end('batch').slot] = batch.id;
    await save(x, item);
    if (--x.fuel < 0) await x.giveWay();
  }
  return batch;
}

function filled(x: Context, shape: Shape, values: Record<string, Value>): Entity {
  const entity = new Entity(shape);
  for (const [name, value] of Object.entries(values))
    assign(x, entity, shape.field(name).slot, value);
  return entity;
}
