import type { csvBuiltIns } from '../model/index.ts';
import {
  assign,
  type Blob,
  bytesOf,
  type Context,
  Entity,
  type PortImplementations,
  type JsonObject,
  limits,
  listOf,
  save,
  type Shape,
  type Value,
} from '../runtime/index.ts';
import { quoted } from './quoted.ts';
import { collectionCsv, namedCollectionCsv } from './collection-csv.ts';
import { CsvError } from './csv-error.ts';
import { countMatches, matchColumns } from './header-matching.ts';
import { fromCsvLine, singleRow, withoutLine } from './line-reader.ts';
import { entityOf, objectMapping } from './object-mapping.ts';
import { openFile } from './open-file.ts';
import type { HeaderMatcher } from './parser/header.ts';
import type { Row } from './parser/row.ts';
import { structuralProblem } from './parser/structure.ts';
import type { Table } from './parser/table.ts';
import { tableOfText } from './parser/text-table.ts';
import { bufferSource } from './parser/source.ts';
import { RowReader } from './row-reader.ts';
import { totalDetector, totalDoubt } from './total-rows.ts';
import { noteColumns, notedWarnings } from './upload-notes.ts';

export const csvPort: PortImplementations<typeof csvBuiltIns> = {
  'T:fromCsv': async (context, shape, file) => {
    const table = await tableOfBlob(context, file, (cells) => countMatches(shape, cells));
    const warnings = notedWarnings(context);
    const columns = matchColumns(shape, table, { warnings });
    noteColumns(context, table, columns);
    const mapping = objectMapping(shape, columns);
    const reader = new RowReader(context, table, columns, { warnings });
    const isTotal = totalDetector(columns);
    const build = (row: Row) => {
      const values = reader.valuesOf(row);
      if (isTotal(row, values)) warnings.add('total', { line: row.line, ...totalDoubt });
      return entityOf(context, mapping, values, undefined, row.line);
    };
    return listOf(shape, await mapRows(context, table, build));
  },
  'T:fromCsvLine': fromCsvLine,
  'Mez:createBatch': createBatch,
  'Mez:collectionCsv': collectionCsv,
  'Mez:collectionCsv#file': namedCollectionCsv,
  'Json:fromCsv': async (context, file) => {
    const table = await tableOfBlob(context, file);
    noteColumns(context, table);
    return mapRows(context, table, jsonReader(table));
  },
  'Json:fromCsvLine': (_, header, line) =>
    withoutLine(() => {
      const table = tableOfText(header);
      return jsonReader(table)(singleRow(table, line));
    }),
};

async function tableOfBlob(
  context: Context,
  file: Blob | null,
  matchHeader?: HeaderMatcher,
): Promise<Table> {
  if (!file) throw new CsvError({ message: 'No file has been chosen.' });
  return openFile(bufferSource(await bytesOf(context, file.content)), {
    matchHeader,
    warnings: notedWarnings(context),
  });
}

/** Gives way to other requests, and keeps to the limits, as a loop of the program's own would. */
async function mapRows<T>(context: Context, table: Table, convert: (row: Row) => T): Promise<T[]> {
  const results: T[] = [];
  for (const row of table.rows()) {
    if (results.push(convert(row)) > limits.collectionLength) {
      throw new CsvError({
        message: `The file has more than ${limits.collectionLength} rows.`,
        remedy: 'Split it, or load it with "helium csv-import".',
      });
    }
    if (--context.fuel < 0) await context.yieldIfDue();
  }
  return results;
}

function jsonReader(table: Table): (row: Row) => JsonObject {
  const positions = new Map<string, number>();
  table.headers.forEach((header, position) => {
    if (positions.has(header)) {
      const message = `Two columns are named ${quoted(header)}.`;
      throw new CsvError({ line: table.row.line, message, remedy: 'Rename or remove one.' });
    }
    if (header !== '') positions.set(header, position);
  });
  return (row) => {
    const problem = structuralProblem(table, row);
    if (problem) throw new CsvError(problem);
    return new Map([...positions].map(([header, at]) => [header, row.cells[at] || null]));
  };
}

/** Rows are stored as they were written. Whatever is wrong with one shows when it is read. */
async function createBatch(
  context: Context,
  name: string | null,
  file: Blob | null,
): Promise<Entity> {
  const { shapes } = context.runtime;
  // Which object the rows are for is not known yet. One name among others could be chance.
  const matchHeader: HeaderMatcher = (cells) => {
    const count = Math.max(...shapes.all().map((shape) => countMatches(shape, cells)));
    return count > 1 || cells.length === 1 ? count : 0;
  };
  const table = await tableOfBlob(context, file, matchHeader);
  const { separator, row: header } = table;
  const showsSeparator = tableOfText(header.text).separator === separator;
  const batch = filled(context, shapes.get('MezBatch'), {
    name,
    header: showsSeparator ? header.text : `sep=${separator}\n${header.text}`,
  });
  const itemShape = shapes.get('MezBatchItem');
  const items = await mapRows(context, table, ({ text, line }) =>
    filled(context, itemShape, { processed: false, value: text, lineNumber: line }),
  );
  await save(context, batch);
  for (const item of items) {
    item.values[itemShape.end('batch').slot] = batch.id;
    await save(context, item);
    if (--context.fuel < 0) await context.yieldIfDue();
  }
  return batch;
}

function filled(context: Context, shape: Shape, values: Record<string, Value>): Entity {
  const entity = new Entity(shape);
  for (const [name, value] of Object.entries(values))
    assign(context, entity, shape.field(name).slot, value);
  return entity;
}
