import { Flags, type Interfaces } from '@oclif/core';
import { type ImportOptions, isEncoding, isLocale, orderOfFormat } from '../csv/import/index.ts';
import { isTimeZone } from '../runtime/index.ts';
import { CommandFailure } from './errors.ts';

const repeatable = { multiple: true, multipleNonGreedy: true } as const;
const helpGroup = 'READING';

export const importFlags = {
  'dry-run': Flags.boolean({ summary: 'Check everything, and write nothing.' }),
  'continue-on-error': Flags.boolean({ summary: 'Import the good rows even if others are bad.' }),
  rejects: Flags.string({
    summary: 'Write the bad rows to this file, each with its reason.',
    helpValue: 'FILE',
  }),
  key: Flags.string({
    summary: 'Update the stored row that has the same value of this attribute.',
    helpValue: 'ATTR',
    ...repeatable,
  }),
  match: Flags.string({
    summary: 'Link to the stored object that has this value, instead of making a new one.',
    helpValue: 'REL.ATTR',
    ...repeatable,
  }),
  'create-missing': Flags.boolean({
    summary: 'Make each object that --match does not find, once.',
  }),
  map: Flags.string({
    summary: 'Fill an attribute from a column of another name. COLUMN= ignores the column.',
    helpValue: 'COLUMN=ATTR',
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
  'time-zone': Flags.string({
    summary: "The zone of times that name none. Default: the app's.",
    helpValue: 'Z',
    helpGroup,
  }),
  'date-format': Flags.string({
    summary: 'The order of day, month and year, such as dd/MM/yyyy.',
    helpValue: 'F',
    helpGroup,
  }),
  delimiter: Flags.string({
    summary: 'The character between cells, or "tab". Default: found from the file.',
    helpValue: 'C',
    helpGroup,
  }),
  encoding: Flags.string({
    summary: 'Such as windows-1251. Default: found from the file.',
    helpValue: 'E',
    helpGroup,
  }),
};

type ImportFlags = Interfaces.InferredFlags<typeof importFlags>;

export function importOptions(flags: Omit<ImportFlags, 'json'>): ImportOptions {
  function read<T>(
    name: 'locale' | 'time-zone' | 'date-format' | 'delimiter' | 'encoding',
    parse: (text: string) => T | false | undefined,
    wanted: string,
  ): T | undefined {
    const text = flags[name];
    return text === undefined ? undefined : parse(text) || refuse(name, text, wanted);
  }
  return {
    dryRun: flags['dry-run'],
    continueOnError: flags['continue-on-error'],
    rejects: flags.rejects,
    key: flags.key,
    match: flags.match,
    createMissing: flags['create-missing'],
    sheet: flags.sheet,
    map: flags.map?.map((pair) => {
      const at = pair.lastIndexOf('=');
      if (at < 1) refuse('map', pair, 'COLUMN=ATTR, such as "Date of birth=dateOfBirth"');
      return [pair.slice(0, at), pair.slice(at + 1).trim()];
    }),
    locale: read('locale', (text) => isLocale(text) && text, 'a locale, such as en-GB or pt-MZ'),
    timeZone: read(
      'time-zone',
      (text) => isTimeZone(text) && text,
      'a time zone, such as Africa/Nairobi',
    ),
    dateOrder: read(
      'date-format',
      orderOfFormat,
      'a format such as dd/MM/yyyy, MM/dd/yyyy or yy/MM/dd',
    ),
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

function refuse(flag: string, text: string, wanted: string): never {
  throw new CommandFailure(`--${flag} cannot be "${text}".`, {
    exit: 'usage',
    remedy: `Give ${wanted}.`,
  });
}
