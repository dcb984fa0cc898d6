import { closestName } from '../../../model/index.ts';
import { quoted } from '../../quoted.ts';
import { CsvError } from '../../csv-error.ts';
import { headerAmong, type HeaderMatcher, sampleRows } from '../../parser/header.ts';
import type { Row } from '../../parser/row.ts';
import { tableRow } from './rows.ts';
import { readSheet } from './sheet.ts';
import type { SheetPart, Workbook } from './workbook.ts';

/** By its name in any case, or else by its place, from 1. */
export function namedSheet({ sheets }: Workbook, wanted: string): SheetPart {
  const fold = (name: string) => name.normalize('NFC').trim().toLowerCase();
  const sheet =
    sheets.find(({ name }) => name === wanted) ??
    sheets.find(({ name }) => fold(name) === fold(wanted)) ??
    (/^\d+$/.test(wanted) ? sheets.filter(isVisible)[Number(wanted) - 1] : undefined);
  if (sheet) return sheet;
  const closest = closestName(
    wanted,
    sheets.map(({ name }) => name),
  );
  throw new CsvError({
    message: `The workbook has no sheet ${quoted(wanted)}.`,
    remedy: closest ? `Did you mean ${quoted(closest)}?` : `Its sheets are ${namesOf(sheets)}.`,
  });
}

/** The visible sheet that fits best. One that fits more than half as well makes that a guess. */
export async function fittingSheet(
  workbook: Workbook,
  matchHeader: HeaderMatcher | undefined,
): Promise<SheetPart> {
  const visible = workbook.sheets.filter(isVisible);
  const [first, ...others] = visible;
  if (first && others.length === 0) return first;

  const scored: { sheet: SheetPart; score: number }[] = [];
  for (const sheet of visible) {
    const rows: Row[] = [];
    await readSheet(
      workbook,
      sheet,
      (row) => rows.push(tableRow({ merges: [], ...row }, 0)) < sampleRows,
    );
    const header = headerAmong(rows, matchHeader);
    if (!header) continue;
    const names = header.cells.filter(Boolean);
    const score = matchHeader?.(names) ?? Number(names.length > 1);
    // A header with nothing below it is a template, which any sheet that has data outranks.
    scored.push({ sheet, score: header === rows.at(-1) ? score / 1000 : score });
  }
  const [best] = scored.toSorted((a, b) => b.score - a.score);
  const rivals = scored.filter(({ score }) => best && score * 2 > best.score);
  const chosen = best?.sheet ?? first;
  if (chosen && rivals.length <= 1) return chosen;
  const names = namesOf(chosen ? rivals.map(({ sheet }) => sheet) : workbook.sheets);
  throw new CsvError({
    message: chosen
      ? `More than one sheet could be meant: ${names}.`
      : `Every sheet is hidden: ${names}.`,
    remedy: 'Save a copy of the workbook that shows only one of them.',
    withFlag: 'Say which with --sheet NAME.',
  });
}

function isVisible({ isHidden }: SheetPart): boolean {
  return !isHidden;
}

function namesOf(sheets: readonly SheetPart[]): string {
  const names = sheets.slice(0, 20).map(({ name }) => quoted(name));
  return names.join(', ') + (sheets.length > names.length ? ', …' : '');
}
