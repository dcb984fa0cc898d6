/** The flags of `csv-import` that say how a file is written. */
import { Flags, type Interfaces } from '@oclif/core';
import {
  type ColumnOption,
  type ImportOptions,
  isEncoding,
  isLocale,
  isMisleadingZone,
  orderOfFormat,
  quotings,
} from '../csv/import/index.ts';
import { isTimeZone } from '../runtime/index.ts';
import { CommandFailure } from './errors.ts';

export const repeatable = { multiple: true, multipleNonGreedy: true } as const;
const helpGroup = 'READING';

export const readingFlags = {
  map: Flags.string({
    summary: 'Fill an attribute from a column of another name. COLUMN= ignores the column.',
    helpValue: 'COLUMN=ATTR',
    helpGroup,
    ...repeatable,
  }),
  value: Flags.string({
    summary: 'Read a code as another value, as in sex:1=Male.',
    helpValue: 'COLUMN:CODE=VALUE',
    helpGroup,
    ...repeatable,
  }),
  null: Flags.string({
    summary: 'Read this text as an empty cell, in every column or in one.',
    helpValue: '[COLUMN=]TEXT',
    helpGroup,
    ...repeatable,
  }),
  sheet: Flags.string({
    summary: "A workbook's sheet, by name or number. Default: the one whose header fits.",
    helpValue: 'NAME',
    helpGroup,
  }),
  locale: Flags.string({
    summary: "How numbers and dates are written, such as en-GB. Default: the app's locale.",
    helpValue: 'L',
    helpGroup,
  }),
  decimal: Flags.string({
    summary: 'The decimal mark, "point" or "comma", of every column or of one.',
    helpValue: '[COLUMN=]MARK',
    helpGroup,
    ...repeatable,
  }),
  'date-format': Flags.string({
    summary: 'The order of day, month and year, such as dd/MM/yyyy, of every column or of one.',
    helpValue: '[COLUMN=]F',
    helpGroup,
    ...repeatable,
  }),
  'latest-year': Flags.string({
    summary: 'The latest year that two digits can mean. Default: 20 years from now.',
    helpValue: '[COLUMN=]YEAR',
    helpGroup,
    ...repeatable,
  }),
  'time-zone': Flags.string({
    summary:
      "The zone of times that name none, or what a name such as AST means. Default: the app's.",
    helpValue: '[NAME=]Z',
    helpGroup,
    ...repeatable,
  }),
  totals: Flags.option({
    summary: 'Pass over the rows that seem to be totals, or import them as data.',
    options: ['skip', 'keep'] as const,
    helpGroup,
  })(),
  header: Flags.string({
    summary: 'The names of the columns, between commas, for a file that has no header.',
    helpValue: 'NAMES',
    helpGroup,
  }),
  delimiter: Flags.string({
    summary: 'The character between cells, or "tab". Default: found from the file.',
    helpValue: 'C',
    helpGroup,
  }),
  quoting: Flags.option({
    summary:
      'Whether quotes enclose cells, backslashes escape, or neither. Default: found from the file.',
    options: quotings,
    helpGroup,
  })(),
  encoding: Flags.string({
    summary: 'Such as windows-1251. Default: found from the file.',
    helpValue: 'E',
    helpGroup,
  }),
};

type ReadingFlags = Omit<Interfaces.InferredFlags<typeof readingFlags>, 'json'>;

export function readingOptions(flags: ReadingFlags): ImportOptions {
  function read<T>(
    name: 'locale' | 'delimiter' | 'encoding',
    parse: (text: string) => T | false | undefined,
    wanted: string,
  ): T | undefined {
    const text = flags[name];
    return text === undefined ? undefined : parse(text) || refuse(name, text, wanted);
  }
  return {
    map: flags.map?.map((pair) => {
      const [header, attribute] = qualified(pair);
      if (!header) refuse('map', pair, 'COLUMN=ATTR, such as "Date of birth=dateOfBirth"');
      return [header, attribute.trim()];
    }),
    columns: columnOptions(flags),
    ...zoneOptions(flags['time-zone'] ?? []),
    sheet: flags.sheet,
    totals: flags.totals,
    quoting: flags.quoting,
    headers: flags.header?.split(',').map((name) => name.trim()),
    locale: read('locale', (text) => isLocale(text) && text, 'a locale, such as en-GB or pt-MZ'),
    separator: read(
      'delimiter',
      (text) => (/^(?:tab|\\t)$/i.test(text) ? '\t' : /^[^"\r\n]$/.test(text) && text),
      'one character other than a quote, or "tab"',
    ),
    encoding: read(
      'encoding',
      (text) => isEncoding(text) && text,
      'an encoding, such as utf-8 or windows-1251',
    ),
  };
}

const decimalMarks = new Map<string, '.' | ','>([
  ['point', '.'],
  ['.', '.'],
  ['comma', ','],
  [',', ','],
]);

function columnOptions(flags: ReadingFlags): ColumnOption[] {
  const read = (
    name: 'null' | 'decimal' | 'date-format' | 'latest-year',
    wanted: string,
    parse: (text: string) => Omit<ColumnOption, 'flag'>,
  ) =>
    (flags[name] ?? []).map((given) => {
      const [column, text] = qualified(given);
      const setting = parse(text);
      if (!Object.values(setting).every(Boolean)) refuse(name, given, wanted);
      return { flag: `--${name}`, column, ...setting };
    });
  return [
    ...read('decimal', '"point" or "comma"', (text) => ({ decimalMark: decimalMarks.get(text) })),
    ...read('date-format', 'a format such as dd/MM/yyyy, MM/dd/yyyy or yy/MM/dd', (text) => ({
      dateOrder: orderOfFormat(text),
    })),
    ...read('latest-year', 'a year of four digits', (text) => ({
      latestYear: /^[12]\d{3}$/.test(text) ? Number(text) : undefined,
    })),
    ...read('null', 'the text of a cell', (text) => ({ replace: [text.trim(), ''] })),
    ...(flags.value ?? []).map((given) => {
      const [, column, code = '', value = ''] = /^([^:]+):(.+)=(.*)$/.exec(given) ?? [];
      if (column === undefined) refuse('value', given, 'COLUMN:CODE=VALUE, such as sex:1=Male');
      return { flag: '--value', column, replace: [code.trim(), value] as const };
    }),
  ];
}

function zoneOptions(given: readonly string[]): Pick<ImportOptions, 'timeZone' | 'zoneNames'> {
  let timeZone: string | undefined;
  const zoneNames = new Map<string, string>();
  for (const each of given) {
    const [name, zone] = qualified(each);
    const isOffset = name !== undefined && /^[+-](?:0\d|1[0-4]):[0-5]\d$/.test(zone);
    if (!(isOffset || isTimeZone(zone)) || isMisleadingZone(zone)) {
      refuse('time-zone', each, 'a time zone, such as Africa/Nairobi');
    }
    if (name === undefined) timeZone = zone;
    else zoneNames.set(name.toUpperCase(), zone);
  }
  return { timeZone, zoneNames };
}

/** Splits `NAME=TEXT`, where the name may be left out. */
function qualified(given: string): [name: string | undefined, text: string] {
  const at = given.lastIndexOf('=');
  return at < 1 ? [undefined, given] : [given.slice(0, at), given.slice(at + 1)];
}

function refuse(flag: string, text: string, wanted: string): never {
  throw new CommandFailure(`--${flag} cannot be "${text}".`, {
    exit: 'usage',
    remedy: `Give ${wanted}.`,
  });
}
