/** Works out from the options and the headers what each column is for. */
import { closestName } from '../../model/index.ts';
import type { Runtime, Shape } from '../../runtime/index.ts';
import { quoted } from '../quoted.ts';
import {
  closestAttribute,
  type Column,
  type Destination,
  destinationsOf,
  pathOf,
} from '../columns.ts';
import { CsvError } from '../csv-error.ts';
import { countMatches, matchColumns, namesHeader } from '../header-matching.ts';
import { allMappings, type ObjectMapping, objectMapping } from '../object-mapping.ts';
import { openFile } from '../open-file.ts';
import type { Table } from '../parser/table.ts';
import type { Source } from '../parser/source.ts';
import { namesColumn } from '../read-options.ts';
import type { Warnings } from '../warnings.ts';
import { asColumn, type ListColumn, listColumns, listPathOf } from './links/list-plan.ts';
import { createdMappings, type Match, planMatches, warnOfCopies } from './links/match-plan.ts';
import { type ImportOptions, WrongOption } from './options.ts';

export interface Plan {
  readonly table: Table;
  /** Those that are read. */
  readonly columns: readonly Column[];
  /** Those that are written, once the matches have been found. */
  readonly written: readonly Column[];
  readonly mapping: ObjectMapping;
  readonly matches: readonly Match[];
  readonly lists: readonly ListColumn[];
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
  const { map = [], match = [], createMissing = false } = options;
  if (createMissing && match.length === 0) {
    throw new WrongOption('--create-missing needs --match, which tells what is missing.', {
      remedy: 'Add one, such as --match clinic.name.',
    });
  }
  for (const [, attribute] of map)
    if (attribute !== '' && !listPathOf(shape, attribute)) destinationOf(shape, '--map', attribute);
  const listed = match.flatMap((path) => listPathOf(shape, path) ?? []);
  const matched = match.flatMap((path) => (listPathOf(shape, path) ? [] : matchable(shape, path)));
  const keyed = (options.key ?? []).map((path) => keyable(shape, path, matched));

  const matchOptions = { renames: map, storedOnly: true, warnings };
  const matchHeader = (cells: readonly string[]) => countMatches(shape, cells, matchOptions);
  const allowsTotals = options.totals !== undefined;
  const table = await openFile(source, { ...options, allowsTotals, matchHeader, warnings });
  if (table.sheet && /\.xlsx$/i.test(options.rejects ?? '')) {
    throw new WrongOption('--rejects writes CSV, which a spreadsheet would not open as .xlsx.', {
      remedy: 'Give it a name that ends in .csv.',
    });
  }
  for (const [header] of map) {
    if (!table.headers.some((each) => namesHeader(header, each, table.headers))) {
      throw missingColumn(table, '--map', header);
    }
  }
  const all = matchColumns(shape, table, matchOptions);
  const find = (columns: readonly Column[], flag: string, path: string) => {
    const column = columns.find((each) => pathOf(each) === path);
    if (!column) throw missingColumn(table, flag, path);
    return column;
  };

  const sought = [...new Set(matched.map((each) => find(all, '--match', pathOf(each))))];
  const { columns, written, matches } = planMatches(all, sought, createMissing);
  const names = table.headers.map(
    (header) => map.findLast(([name]) => namesHeader(name, header, table.headers))?.[1] ?? header,
  );
  const lists = listColumns(shape, table.headers, names, listed, createMissing);
  for (const { path } of listed) {
    if (!lists.some((list) => list.path === path)) throw missingColumn(table, '--match', path);
  }
  for (const { flag, column: name } of options.columns ?? []) {
    if (
      name === undefined ||
      [...all, ...lists.map(asColumn)].some((column) => namesColumn(name, column))
    )
      continue;
    if (!table.headers.includes(name)) throw missingColumn(table, flag, name);
  }
  warnOfCopies(shape, written, warnings);
  const mapping = objectMapping(shape, written);
  for (const each of [...allMappings(mapping), ...createdMappings([...matches, ...lists])]) {
    refuseView(runtime, each.shape);
  }
  table.sheet?.reportDoubts(columns, warnings);
  const used = new Set(
    [...columns, ...columns.flatMap(({ boxes = [] }) => boxes), ...lists].map(
      ({ position }) => position,
    ),
  );
  return {
    table,
    columns: columns.toSorted((a, b) => a.position - b.position),
    written,
    mapping,
    matches,
    lists,
    warnings,
    key: keyed.map((path) => find(written, '--key', path)),
    ignoredColumns: table.headers.flatMap((header, at) =>
      used.has(at) || (at === 0 && table.hasReasons) ? [] : header || `(column ${at + 1})`,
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
  const { through } = destination;
  if (through.length > 0 && through.every(({ refers }) => refers)) return destination;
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
