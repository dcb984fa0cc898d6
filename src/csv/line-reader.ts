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
import { type Column, countMatches, matchColumns } from './columns.ts';
import { CsvError } from './csv-error.ts';
import { entityOf, type ObjectMapping, objectMapping } from './object-mapping.ts';
import { isBlank, type Row, parseRows } from './parser/rows.ts';
import { structuralProblem, type Table, tableOfText } from './parser/table.ts';
import { profiledColumns, type RowReader, rowReader, valuesOf } from './row-reader.ts';
import { profileColumns } from './values/column-profile.ts';

/** Runs `read` on a row that has no place in a file, so that its errors name no line. */
export function withoutLine<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof CsvError ? new CsvError({ ...error.problem, line: undefined }) : error;
  }
}

export function singleRow({ separator }: Table, line: string): Row {
  const [row, another] = [...parseRows([line], separator)].filter((each) => !isBlank(each));
  if (another) throw new CsvError({ message: 'The line holds more than one row.' });
  return row ?? { line: 1, cells: [], text: line, malformed: -1, hasLineEnd: false };
}

/** A value cannot be read without the rest of its column. */
class NeedsColumn extends Error {}

interface BatchReader {
  readonly rows: ReadonlyMap<string, Row>;
  readonly read: RowReader;
}

class LineReader {
  private readonly table: Table;
  private readonly columns: readonly Column[];
  private readonly mapping: ObjectMapping;
  private readonly readAlone: RowReader;
  private readonly batches = new Map<Entity, BatchReader>();

  constructor(
    private readonly context: Context,
    shape: Shape,
    readonly header: string,
  ) {
    const signal = new NeedsColumn();
    this.table = tableOfText(header, { matchHeader: (cells) => countMatches(shape, cells) });
    this.columns = matchColumns(shape, this.table);
    this.mapping = objectMapping(shape, this.columns);
    this.readAlone = rowReader(context, this.table, this.columns, {
      profiles: () => {
        throw signal;
      },
    });
  }

  read(line: string): MaybePromise<Entity> {
    const row = withoutLine(() => singleRow(this.table, line));
    const build = (read: RowReader) =>
      withoutLine(() => entityOf(this.context, this.mapping, valuesOf(this.table, read, row)));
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
      this.batches.set(batch, { rows, read: this.readerOf(rows.values()) });
    }
    const holders = [...this.batches.values()].filter(({ rows }) => rows.has(row.text));
    const [first, ...others] = holders;
    if (first && others.length === 0) return first.read;
    return this.readerOf([row, ...holders.flatMap(({ rows }) => [...rows.values()])]);
  }

  private async rowsIn(batch: Entity): Promise<Map<string, Row>> {
    const rows = new Map<string, Row>();
    for (const item of await entitiesIn(
      this.context,
      relatedTo(batch, batch.shape.end('batchItems')),
    )) {
      try {
        const row = singleRow(this.table, (readAttribute(item, 'value') as string | null) ?? '');
        const line = (readAttribute(item, 'lineNumber') as number | null) ?? 0;
        if (!structuralProblem(this.table, row)) rows.set(row.text, { ...row, line });
      } catch (error) {
        // That line fails when its own turn comes.
        if (!(error instanceof CsvError)) throw error;
      }
    }
    return rows;
  }

  private readerOf(rows: Iterable<Row>): RowReader {
    const profiles = profileColumns(rows, profiledColumns(this.columns));
    return rowReader(this.context, this.table, this.columns, { profiles: () => profiles });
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
