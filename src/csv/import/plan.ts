/** Works out from the options and the headers what each column is for. */
import { closestName } from '../../model/index.ts';
import { type End, quoted, type Runtime, type Shape } from '../../runtime/index.ts';
import {
  closestAttribute,
  type Column,
  countMatches,
  type Destination,
  destinationsOf,
  looseName,
  matchColumns,
  pathOf,
} from '../columns.ts';
import { CsvError } from '../csv-error.ts';
import { allMappings, type ObjectMapping, objectMapping } from '../object-mapping.ts';
import { openFile } from '../open-file.ts';
import type { Table } from '../parser/table.ts';
import type { Source } from '../parser/source.ts';
import type { Warnings } from '../warnings.ts';
import { type ImportOptions, WrongOption } from './options.ts';

/** Columns by which to find a stored object, whose id then takes the place of the first one's value. */
export interface Match {
  readonly end: End;
  readonly columns: readonly Column[];
  readonly link: Column;
}

export interface Plan {
  readonly table: Table;
  /** Those that are read. */
  readonly columns: readonly Column[];
  /** Those that are written, once the matches have been found. */
  readonly written: readonly Column[];
  readonly mapping: ObjectMapping;
  readonly matches: readonly Match[];
  readonly key: readonly Column[];
  readonly ignoredColumns: readonly string[];
  /** Where any step of the import reports a doubt. */
  readonly warnings: Warnings;
}

export function findShape(runtime: Runtime, name: string): Shape {
  const all = runtime.shapes.all();
  const shape =
    runtime.shapes.find(name) ?? all.find((each) => each.name.toLowerCase() === name.toLowerCase());
  if (shape?.persistent) return shape;
  const names = all.filter(({ type }) => type.persistent && !type.builtIn).map((each) => each.name);
  const closest = closestName(name, names);
  throw new WrongOption(
    shape
      ? `${shape.name} is not persistent, so it has no table.`
      : `The app has no object "${name}".`,
    { remedy: closest ? `Did you mean ${closest}?` : `Choose from: ${names.join(', ')}.` },
  );
}

export async function planImport(
  runtime: Runtime,
  shape: Shape,
  source: Source,
  options: ImportOptions,
  warnings: Warnings,
): Promise<Plan> {
  const { map = [], encoding, separator, sheet } = options;
  for (const [, attribute] of map) if (attribute !== '') destinationOf(shape, '--map', attribute);
  const matched = (options.match ?? []).map((path) => matchable(shape, path));
  const keyed = (options.key ?? []).map((path) => keyable(shape, path, matched));

  const renames = new Map(map.map(([header, attribute]) => [looseName(header), attribute]));
  const matchOptions = { renames, storedOnly: true };
  const matchHeader = (cells: readonly string[]) => countMatches(shape, cells, matchOptions);
  const table = await openFile(source, { encoding, separator, sheet, matchHeader });
  for (const [header] of map) {
    if (!table.headers.some((each) => looseName(each) === looseName(header))) {
      throw missingColumn(table, '--map', header);
    }
  }
  const all = matchColumns(shape, table, matchOptions);
  const find = (columns: readonly Column[], flag: string, path: string) => {
    const column = columns.find((each) => pathOf(each) === path);
    if (!column) throw missingColumn(table, flag, path);
    return column;
  };

  const matches = groupMatches(matched.map((each) => find(all, '--match', pathOf(each))));
  const isDisplaced = (column: Column) =>
    matches.some(
      ({ end }) => end === (column.through[0] ?? (column.kind === 'link' && column.end)),
    );
  const kept = all.filter((column) => !isDisplaced(column));
  const columns = [...kept, ...matches.flatMap((match) => match.columns)];
  const written = [...kept, ...matches.map(({ link }) => link)];
  const mapping = objectMapping(shape, written);
  for (const each of allMappings(mapping)) refuseView(runtime, each.shape);
  table.sheet?.reportDoubts(columns, warnings);
  return {
    table,
    columns: columns.toSorted((a, b) => a.position - b.position),
    written,
    mapping,
    matches,
    warnings,
    key: keyed.map((path) => find(written, '--key', path)),
    ignoredColumns: table.headers.flatMap((header, at) =>
      columns.some(({ position }) => position === at) ? [] : header || `(column ${at + 1})`,
    ),
  };
}

function destinationOf(shape: Shape, flag: string, path: string): Destination {
  const [destination] = destinationsOf(shape, path, true);
  if (destination) return destination;
  const closest = closestAttribute(shape, path);
  throw new WrongOption(`${flag} names "${path}", which a file cannot fill in ${shape.name}.`, {
    remedy: closest
      ? `Did you mean ${closest}?`
      : 'Name an attribute, _id, a to-one relationship, or RELATIONSHIP.ATTRIBUTE.',
  });
}

function matchable(shape: Shape, path: string): Destination {
  const destination = destinationOf(shape, '--match', path);
  const [end, ...further] = destination.through;
  if (end?.refers && further.length === 0) return destination;
  throw new WrongOption(`--match cannot use "${path}".`, {
    remedy: `Give a relationship that ${shape.name} refers to and an attribute, as in clinic.name.`,
  });
}

/** A relationship that is matched may be named either way: `clinic` or `clinic.name`. */
function keyable(shape: Shape, path: string, matched: readonly Destination[]): string {
  const destination = destinationOf(shape, '--key', path);
  const [end] = destination.through;
  if (!end) return pathOf(destination);
  if (matched.some((each) => pathOf(each) === pathOf(destination))) return end.name;
  throw new WrongOption(`--key names "${path}", which belongs to another object.`, {
    remedy: `Add --match ${path}, or give an attribute of ${shape.name} itself.`,
  });
}

function groupMatches(columns: readonly Column[]): Match[] {
  const byEnd = new Map<End, Match>();
  for (const column of columns) {
    for (const end of column.through) {
      const { position, header } = column;
      const link: Column = { kind: 'link', through: [], end, position, header };
      const match = byEnd.get(end) ?? { end, columns: [], link };
      byEnd.set(end, { ...match, columns: [...match.columns, column] });
    }
  }
  return [...byEnd.values()];
}

function missingColumn({ row, headers }: Table, flag: string, name: string): CsvError {
  return new CsvError({
    line: row.line,
    message: `${flag} names ${quoted(name)}, but the file has no such column.`,
    remedy: `Its headers are ${headers.slice(0, 30).map(quoted).join(', ')}.`,
  });
}

function refuseView(runtime: Runtime, shape: Shape): void {
  if (!runtime.tables.of(shape).isView) return;
  throw new WrongOption(`${shape.name} is read through a database view, so it cannot be changed.`, {
    remedy: 'Import into the tables that the view reads.',
  });
}
