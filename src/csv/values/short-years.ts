/** Years of two digits. */
import { CellDoubt, CellError } from '../csv-error.ts';
import { adviceOn, type ColumnFormat } from './column-format.ts';
import type { NumericDate } from './dates.ts';
import { localeFormats } from './locale.ts';
import type { Reading } from './zones.ts';

/** As in Java, such a year is at most this far ahead. */
const yearsAhead = 20;

/** `born`, `dob`, `dateOfBirth`, but not `expectedBirth`. */
const birthName = /^(?!.*(?:expect|due|estimat|plan))(?:.*(?:birth|born)|(?:.*[._])?dob$)/i;

/** Gives `parse` a text in ISO form with its year in full. */
export function withCentury(format: ColumnFormat, parse: (iso: string) => Reading) {
  const thisYear = new Date().getUTCFullYear();
  const { latestYear: stated } = format.settings;
  const latest = stated ?? thisYear + (birthName.test(format.subject.name) ? 0 : yearsAhead);
  return (iso: string): Reading => {
    if (iso.charAt(2) !== '-') return parse(iso);
    const year = latest - ((latest - Number(iso.slice(0, 2))) % 100);
    const value = parse(`${year}${iso.slice(2)}`);
    if (stated !== undefined || year <= thisYear || typeof value !== 'number') return value;
    return new CellDoubt(
      value,
      'century',
      `is read as in ${year}, though it may be in ${year - 100}`,
      {
        remedy: 'Write the year in full.',
        withFlag: `Say which with --latest-year ${thisYear} or --latest-year ${latest}.`,
      },
    );
  };
}

/** `21/04/03` may as well start with its year, which no other value of the column can rule out. */
export function ambiguousYear({ file, settings }: ColumnFormat, { parts }: NumericDate) {
  if (parts[2].length === 4 || settings.dateOrder) return undefined;
  if (parts[0].length === 1 || localeFormats(file.locale).yearLast) return undefined;
  return new CellError(
    'could have its year first or last',
    {
      remedy: adviceOn('order').remedy,
      withFlag: 'Say which with --date-format, such as dd/MM/yy, MM/dd/yy or yy/MM/dd.',
    },
    true,
  );
}
