/** What a user has said about how a file's values are written. */
import { type Column, looseName, pathOf } from './columns.ts';
import type { ColumnSettings } from './values/column-format.ts';

/** What one flag says, about one column or, if it names none, about all. */
export interface ColumnOption extends Omit<ColumnSettings, 'replacements'> {
  readonly flag: string;
  /** A header or an attribute. */
  readonly column?: string | undefined;
  /** A cell, and the text to read in its place. An empty text is null. */
  readonly replace?: readonly [cell: string, text: string];
}

export interface ReadOptions {
  readonly locale?: string;
  readonly timeZone?: string;
  /** What abbreviations such as AST stand for, by their capitals. */
  readonly zoneNames?: ReadonlyMap<string, string>;
  readonly columns?: readonly ColumnOption[];
}

export function namesColumn(name: string, column: Column): boolean {
  return [column.header, pathOf(column)].map(looseName).includes(looseName(name));
}

/** What names a column outranks what is said of all. */
export function settingsOf(column: Column, options: readonly ColumnOption[] = []): ColumnSettings {
  const applied = [
    ...options.filter((option) => option.column === undefined),
    ...options.filter(
      (option) => option.column !== undefined && namesColumn(option.column, column),
    ),
  ];
  const last = <Key extends keyof ColumnOption>(key: Key) =>
    applied.findLast((option) => option[key] !== undefined)?.[key];
  return {
    decimalMark: last('decimalMark'),
    dateOrder: last('dateOrder'),
    latestYear: last('latestYear'),
    replacements: new Map(applied.flatMap(({ replace }) => (replace ? [replace] : []))),
  };
}
