/** Reads a row that comes apart from its file, as the lines of a `MezBatch` do. */
import {
  type Context,
  entitiesIn,
  type Entity,
  type MaybePromise,
  readAttribute,
  relatedTo,
  type Shape,
} from '../runtime/index.ts';
import type { Column } from './columns.ts';
import { CsvError } from './csv-error.ts';
import { countMatches, matchColumns } from './header-matching.ts';
import { entityOf, type ObjectMapping, objectMapping } from './object-mapping.ts';
import { isBlank, type Row } from './parser/row.ts';
import { parseRows } from './parser/rows.ts';
import type { Table } from './parser/table.ts';
import { tableOfText } from './parser/text-table.ts';
import { RowReader } from './row-reader.ts';
import { noteColumns, notedWarnings } from './upload-notes.ts';
import type { Warnings } from './warnings.ts';

/** Runs `read` on a row that has no place in a file, so that its errors name no line. */
export function withoutLine<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof CsvError ? new CsvError({ ...error.problem, line: undefined }) : error;
  }
}

export function singleRow({ separator, isCopy, hasReasons }: Table, line: string): Row {
  // A batch keeps the rows of PostgreSQL's tab-separated text respelt as ordinary CSV.
  const form = isCopy && !hasReasons && separator !== '\t' ? 'exact' : 'tidied';
  const [row, another] = [...parseRows([line], separator, form)].filter((each) => !isBlank(each));
  if (another) throw new CsvError({ message: 'The line holds more than one row.' });
  return row ?? { line: 1, cells: [], text: line, malformed: -1, hasLineEnd: false };
}

/** A value cannot be read without the rest of its column. */
class NeedsColumn extends Error {}

interface BatchReader {
  readonly rows: readonly Row[];
  readonly texts: ReadonlySet<string>;
  readonly reader: RowReader;
}

class LineReader {
  private readonly table: Table;
  private readonly columns: readonly Column[];
  private readonly mapping: ObjectMapping;
  private readonly warnings: Warnings;
  private readonly readAlone: RowReader;
  private readonly batches = new Map<Entity, BatchReader>();

  constructor(
    private readonly context: Context,
    shape: Shape,
    readonly header: string,
  ) {
    const signal = new NeedsColumn();
    this.table = tableOfText(header, { matchHeader: (cells) => countMatches(shape, cells) });
    this.warnings = notedWarnings(context, { namesLines: false });
    this.columns = matchColumns(shape, this.table, { warnings: this.warnings });
    noteColumns(context, this.table, this.columns);
    this.mapping = objectMapping(shape, this.columns);
    this.readAlone = this.readerOf(() => {
      throw signal;
    });
  }

  read(line: string): MaybePromise<Entity> {
    const row = withoutLine(() => singleRow(this.table, line));
    const build = (reader: RowReader) =>
      withoutLine(() => entityOf(this.context, this.mapping, reader.valuesOf(row)));
    try {
      return build(this.readAlone);
    } catch (error) {
      if (!(error instanceof NeedsColumn)) throw error;
      return this.readerInContext(row).then(build);
    }
  }

  /**
   * The program hands over only two strings. Their file is the batch, among those that it has at
   * hand, that has this header and this line; its other lines then settle what `fromCsv` would.
   */
  private async readerInContext(row: Row): Promise<RowReader> {
    const { context } = this;
    for (const batch of context.work.identityMap(context.runtime.shapes.get('MezBatch')).values()) {
      if (readAttribute(batch, 'header') !== this.header || this.batches.has(batch)) continue;
      const rows = await this.rowsIn(batch);
      const texts = new Set(rows.map(({ text }) => text));
      this.batches.set(batch, { rows, texts, reader: this.readerOf(() => rows) });
    }
    const holders = [...this.batches.values()].filter(({ texts }) => texts.has(row.text));
    const [first, ...others] = holders;
    if (first && others.length === 0) return first.reader;
    return this.readerOf(() => (first ? holders.flatMap(({ rows }) => rows) : [row]));
  }

  private async rowsIn(batch: Entity): Promise<Row[]> {
    const rows: Row[] = [];
    for (const item of await entitiesIn(
      this.context,
      relatedTo(batch, batch.shape.end('batchItems')),
    )) {
      try {
        const row = singleRow(this.table, (readAttribute(item, 'value') as string | null) ?? '');
        const line = (readAttribute(item, 'lineNumber') as number | null) ?? 0;
        rows.push({ ...row, line });
      } catch (error) {
        // That line fails when its own turn comes.
        if (!(error instanceof CsvError)) throw error;
      }
    }
    return rows;
  }

  private readerOf(evidence: () => Iterable<Row>): RowReader {
    const { context, table, columns, warnings } = this;
    return new RowReader(context, table, columns, { warnings, evidence });
  }
}

/** The last header of each object type, for as long as the transaction keeps its objects. */
const readers = new WeakMap<Context['work'], Map<Shape, LineReader>>();

export function fromCsvLine(context: Context, shape: Shape, header: string, line: string) {
  const byShape = readers.get(context.work) ?? new Map<Shape, LineReader>();
  let reader = byShape.get(shape);
  if (reader?.header !== header) {
    reader = withoutLine(() => new LineReader(context, shape, header));
    readers.set(context.work, byShape.set(shape, reader));
  }
  return reader.read(line);
}
