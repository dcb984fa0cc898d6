/** What programs write in place of a value that they lack, or that they have damaged. */
import { type Advice, CellDoubt } from '../csv-error.ts';
import { signOfUtf8 } from '../parser/encoding.ts';

/** Of SQL, MySQL and PostgreSQL's text formats, R, pandas and spreadsheets, and MySQL's zero date. */
const nullMarker = /^(?:\(?null\)?|\\N|#?n\/a|na|<na>|nat|0000-00-00(?: 00:00:00(?:\.0+)?)?)$/i;

/** Whether a cell that is no value of its column's type says that there is none. */
export function isNullMarker(cell: string): boolean {
  return nullMarker.test(cell);
}

/** Narrower, since Nat and Na are names. */
const nullInText = /^(?:NULL|null|nan|\\N|#?N\/A|NA|<NA>)$/;
/** Spreadsheets translate their errors, but keep the form: `#VALUE!`, `#NOM?`, `#¡REF!`. */
const formulaError =
  /^(?:#[¡¿]?\p{Lu}[\p{Lu}\d/_]+[!?]|#(?:N\/[BDV]|N[BV]|Н\/Д|GETTING_DATA)|#{4,}|Err:\d{3})$/u;

export function isFormulaError(cell: string): boolean {
  return formulaError.test(cell);
}

export const markerKind = 'null marker';

/** Some scripts need these between their own letters, but not at an end or beside ASCII. */
const invisible = '[\\u00ad\\u200b-\\u200f\\u202a-\\u202e\\u2060\\u2066-\\u2069\\ufeff]';
/** UTF-8's Greek, Cyrillic and Arabic letters, taken for Windows-1252. */
const garbledScript = '(?:[ÎÏÐÑØÙ][\\x80-\\xbf\\u0152-\\u02dc\\u2013-\\u2122]){2}';

interface Suspicion {
  readonly kind: string;
  readonly sign: RegExp;
  /** Follows "is stored as text, though". */
  readonly clause: string;
  readonly advice: (cell: string, header: string) => Advice;
}

const asText = 'Format the column as text in the original spreadsheet, and save the file again.';
const reformat = (_: string, header: string) => ({
  remedy: asText,
  withFlag: `${asText} Or leave the column out with --map '${header}='.`,
});

const suspicions: readonly Suspicion[] = [
  {
    kind: markerKind,
    sign: nullInText,
    clause: 'it may mean no value',
    advice: (cell, header) => ({
      remedy: 'If it does, leave the cell empty.',
      withFlag: `If it does, add --null '${cell}', and if not, --value '${header}:${cell}=${cell}'.`,
    }),
  },
  {
    kind: 'formula error',
    sign: formulaError,
    clause: "it is a spreadsheet's error",
    advice: (cell) => ({
      remedy: 'Mend it in the spreadsheet, and save the file again.',
      withFlag: `Mend it in the spreadsheet, or add --null '${cell}' to store no value.`,
    }),
  },
  {
    kind: 'rounded',
    sign: /^[+-]?\d(?:[.,]\d+)?[Ee]\+\d\d$/,
    clause: 'it seems to be a long number whose last digits are lost',
    advice: reformat,
  },
  {
    kind: 'fraction',
    sign: /^\d{6,}[.,]00?$/,
    clause: 'it seems to be a code that was taken for a number, and given a fraction',
    advice: reformat,
  },
  {
    kind: 'garbled',
    sign: new RegExp(`\\ufffd|ï¿½|${signOfUtf8.source}|${garbledScript}`),
    clause: 'its letters seem to have been garbled by a wrong encoding',
    advice: () => ({ remedy: 'Correct it, or export the file again from its source as UTF-8.' }),
  },
  {
    kind: 'invisible',
    sign: new RegExp(`(?:^|[!-~])${invisible}|${invisible}(?:$|[!-~])`),
    clause: 'it has an invisible character, and so will not match the same text without it',
    advice: () => ({ remedy: 'Type the cell again.' }),
  },
];

/** One quick test that nearly all text fails. */
const mayBeSuspect = /^(?:[#<\\]|N[UA/]|null|nan|Err:|[+-]?\d+[.,Ee])|[^\0-\x7f]/;

/** Text is stored as written, since it could be meant. */
export function textReader(header: string) {
  return (cell: string) => {
    const found = mayBeSuspect.test(cell) && suspicions.find(({ sign }) => sign.test(cell));
    if (!found) return cell;
    const predicate = `is stored as text, though ${found.clause}`;
    return new CellDoubt(cell, found.kind, predicate, found.advice(cell, header));
  };
}
