/** What programs write in place of a value that they lack, or that they have damaged. */
import { CellDoubt } from '../csv-error.ts';

/** Of SQL, MySQL and PostgreSQL's text formats, R, pandas and spreadsheets, and MySQL's zero date. */
const nullMarker = /^(?:\(?null\)?|\\N|#?n\/a|na|<na>|nat|0000-00-00(?: 00:00:00(?:\.0+)?)?)$/i;

/** Whether a cell that is no value of its column's type says that there is none. */
export function isNullMarker(cell: string): boolean {
  return nullMarker.test(cell);
}

/** Narrower, since Nat and Na are names. */
const nullInText = /^(?:NULL|null|\\N|#?N\/A|NA|<NA>)$/;
const formulaError =
  /^(?:#(?:DIV\/0!|VALUE!|REF!|NAME\?|NUM!|NULL!|SPILL!|CALC!)|#{4,}|Err:\d{3})$/;
const roundedDigits = /^[+-]?\d(?:[.,]\d+)?[Ee]\+\d\d$/;

export const markerKind = 'null marker';

/** Text is stored as written, since it could be meant. */
export function textReader(header: string) {
  const doubt = (cell: string) => {
    if (nullInText.test(cell)) {
      return new CellDoubt(cell, markerKind, 'is stored as text, though it may mean no value', {
        remedy: 'If it does, leave the cell empty.',
        withFlag: `If it does, add --null '${cell}', and if not, --value '${header}:${cell}=${cell}'.`,
      });
    }
    if (formulaError.test(cell)) {
      return new CellDoubt(
        cell,
        'formula error',
        "is stored as text, though it is a spreadsheet's error",
        {
          remedy: 'Mend it in the spreadsheet, and save the file again.',
          withFlag: `Mend it in the spreadsheet, or add --null '${cell}' to store no value.`,
        },
      );
    }
    if (!roundedDigits.test(cell)) return cell;
    const remedy =
      'Format the column as text in the original spreadsheet, and save the file again.';
    return new CellDoubt(
      cell,
      'rounded',
      'is stored as text, though it seems to be a long number whose last digits are lost',
      {
        remedy,
        withFlag: `${remedy} Or leave the column out with --map '${header}='.`,
      },
    );
  };
  return (cell: string) => (cell.length <= 22 && mayBeMarker.test(cell) ? doubt(cell) : cell);
}

/** One quick test that nearly all text fails. */
const mayBeMarker = /^(?:[#<\\]|N[UA/]|null|Err:|[+-]?\d[.,Ee])/;
