/** What a cell holds, from what its XML says. Dates become ISO text, which reads in only one way. */
import { unescapeText } from '../escapes.ts';
import { dayLength, wallTimeOf } from '../serials.ts';
import { damaged } from './archive.ts';
import { type NumberFormat, plain, shownDigits } from './number-formats.ts';
import type { Workbook } from './workbook.ts';

/** Plain JSON. Text and a number that is shown as it is stand for themselves. */
export type SheetCell =
  | string
  | number
  | { readonly kind: 'literal' | 'date' | 'error' | 'uncalculated'; readonly text: string }
  | {
      readonly kind: 'digits' | 'unformatted' | 'percent';
      readonly text: string;
      readonly value: number;
    };

export interface CellXml {
  readonly type: string;
  readonly style: number;
  value: string | undefined;
  formula: string | undefined;
}

export function sheetCell(cell: CellXml, workbook: Workbook): SheetCell {
  const { type, value, formula } = cell;
  const style = workbook.styles[cell.style];
  if (formula !== undefined && isUncalculated(cell, workbook)) {
    return { kind: 'uncalculated', text: `=${formula}` };
  }
  if (value === undefined) return '';
  if (type === 's' || type === 'str' || type === 'inlineStr') {
    const text = textOf(type, value, workbook);
    return style?.isLiteral ? { kind: 'literal', text } : text.trim();
  }
  const written = value.trim();
  if (written === '') return '';
  if (type === 'b') return written === '1' || written === 'true' ? 'TRUE' : 'FALSE';
  if (type === 'd') return { kind: 'date', text: shortIso(written) };
  const number = Number(written);
  if (type === 'e' || !Number.isFinite(number)) return { kind: 'error', text: written };
  return numberCell(number, style?.format ?? plain, workbook);
}

function isUncalculated({ type, value }: CellXml, { awaitsCalculation }: Workbook): boolean {
  if (value === undefined) return true;
  return type !== 'str' && (value === '' || (awaitsCalculation && type === 'n' && value === '0'));
}

function textOf(type: string, value: string, { sharedStrings }: Workbook): string {
  if (type !== 's') return type === 'str' ? unescapeText(value) : value;
  const text = value === '' ? '' : sharedStrings(Number(value));
  if (text === undefined) throw damaged('a cell refers to a text that is missing');
  return text;
}

function numberCell(value: number, format: NumberFormat, { dateSystem }: Workbook): SheetCell {
  switch (format.kind) {
    case 'plain':
      return value;
    case 'percent':
      return { kind: 'percent', text: `${numberText(value * 100)}%`, value };
    case 'digits': {
      const text = shownDigits(format.sections, value);
      return text === undefined
        ? { kind: 'unformatted', text: numberText(value), value }
        : { kind: 'digits', text, value };
    }
    case 'duration':
      return clockText(value);
    case 'time':
    case 'date': {
      // A time of day has no day, and one of less than a year is a sum of hours.
      if (format.kind === 'time' && Math.abs(value) < 366) return clockText(value);
      const wall = wallTimeOf(value, dateSystem);
      if (wall !== undefined) return { kind: 'date', text: shortIso(new Date(wall).toISOString()) };
      return value > 0 && value < 1 ? clockText(value) : value;
    }
  }
}

/** A workbook's times are those of the clock, although some writers end them with a Z. */
function shortIso(iso: string): string {
  return iso.replace(/(?:T00:00:00)?(?:\.0+)?Z?$/, '').replace('T', ' ');
}

function clockText(days: number): string {
  const length = Math.round(Math.abs(days) * dayLength);
  const hours = String(Math.floor(length / 3_600_000)).padStart(2, '0');
  const rest = new Date(length % 3_600_000).toISOString().slice(13, 23).replace('.000', '');
  return `${days < 0 ? '-' : ''}${hours}${rest}`;
}

/** With the 15 digits that a spreadsheet shows, so that 0.1 + 0.2 is 0.3, but a whole number in full. */
export function numberText(value: number): string {
  if (Number.isInteger(value)) return String(Number.isSafeInteger(value) ? value : BigInt(value));
  const text = String(value);
  return text.length <= 15 ? text : String(Number(value.toPrecision(15)));
}

/** The number that a cell holds, however it is shown. */
export function numberIn(cell: SheetCell): number | undefined {
  if (typeof cell === 'number') return cell;
  return typeof cell === 'object' && 'value' in cell ? cell.value : undefined;
}

export function cellText(cell: SheetCell): string {
  return typeof cell === 'string' ? cell : typeof cell === 'number' ? numberText(cell) : cell.text;
}
