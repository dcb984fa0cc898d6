/** All of a workbook but its sheets' cells. */
import { posix } from 'node:path';
import { quoted } from '../../quoted.ts';
import { CsvError } from '../../csv-error.ts';
import type { Source } from '../../parser/source.ts';
import { unescapeText } from '../escapes.ts';
import type { DateSystem } from '../serials.ts';
import { type Archive, damaged, openArchive } from './archive.ts';
import { builtInFormat, type NumberFormat, parseFormat } from './number-formats.ts';
import { readSharedStrings, type SharedStrings } from './strings.ts';
import { isTrue, localName, parsePart } from './xml.ts';

export interface SheetPart {
  readonly name: string;
  readonly path: string;
  readonly isHidden: boolean;
}

export interface Style {
  readonly format: NumberFormat;
  /** Whether its text was typed after an apostrophe. */
  readonly isLiteral: boolean;
}

export interface Workbook {
  readonly archive: Archive;
  /** Those that have cells, and not only a chart. */
  readonly sheets: readonly SheetPart[];
  readonly dateSystem: DateSystem;
  /** Set by programs that write formulas and cannot calculate them. Some give each the result 0. */
  readonly awaitsCalculation: boolean;
  readonly styles: readonly Style[];
  readonly sharedStrings: SharedStrings;
}

/** The most that a part other than a sheet or the shared strings may list. */
const maxItems = 200_000;

export async function openWorkbook(source: Source, limit: number): Promise<Workbook> {
  const archive = await openArchive(source, limit);
  const path = await mainPart(archive);
  const related = await relationshipsOf(archive, path);
  const worksheets = new Map(
    related.filter(({ kind }) => kind === 'worksheet').map((each) => [each.id, each.path]),
  );
  const sheets: SheetPart[] = [];
  const taken = new Set<string>();
  const settings: { dateSystem: DateSystem; awaitsCalculation: boolean } = {
    dateSystem: 1900,
    awaitsCalculation: false,
  };
  await parsePart(archive, path, {
    open(element, attributes) {
      if (element === 'workbookPr' && isTrue(attributes.date1904)) settings.dateSystem = 1904;
      if (element === 'calcPr') settings.awaitsCalculation = isTrue(attributes.fullCalcOnLoad);
      if (element !== 'sheet') return;
      const { name = '', state = 'visible' } = attributes;
      const [, id] = Object.entries(attributes).find(([key]) => localName(key) === 'id') ?? [];
      const part = worksheets.get(id ?? '');
      if (part === undefined) return;
      if (!archive.has(part) || taken.has(part.toLowerCase())) {
        throw damaged(`the sheet ${quoted(name)} has no cells of its own`);
      }
      taken.add(part.toLowerCase());
      add(sheets, { name: unescapeText(name), path: part, isHidden: state !== 'visible' });
    },
  });
  if (sheets.length === 0) {
    throw new CsvError({ message: 'The file is a document that has no sheets.', remedy: saveAs });
  }

  const [styles, strings] = ['styles', 'sharedStrings'].map(
    (wanted) => related.find((each) => each.kind === wanted && archive.has(each.path))?.path,
  );
  return {
    archive,
    sheets,
    ...settings,
    styles: styles === undefined ? [] : await readStyles(archive, styles),
    sharedStrings:
      strings === undefined ? () => undefined : await readSharedStrings(archive, strings),
  };
}

const saveAs = 'Save the table as .xlsx, or as "CSV UTF-8".';

const otherWorkbooks = [
  ['content.xml', 'an OpenDocument file (.ods)'],
  ['xl/workbook.bin', 'a binary Excel workbook (.xlsb)'],
  ['Index/Document.iwa', 'an Apple Numbers document'],
] as const;

async function mainPart(archive: Archive): Promise<string> {
  const [, format] = otherWorkbooks.find(([path]) => archive.has(path)) ?? [];
  if (format) {
    throw new CsvError({ message: `The file is ${format}, which cannot be read.`, remedy: saveAs });
  }
  const related = archive.has('_rels/.rels') ? await relationshipsOf(archive, '') : [];
  const main = related.find(({ kind }) => kind === 'officeDocument');
  if (main) return main.path;
  throw new CsvError({
    message: 'The file is a ZIP archive, and not a workbook.',
    remedy: 'Unpack it, and use the file that is inside.',
  });
}

async function relationshipsOf(archive: Archive, part: string) {
  const folder = posix.dirname(part);
  const found: { id: string; kind: string; path: string }[] = [];
  await parsePart(archive, posix.join(folder, '_rels', `${posix.basename(part)}.rels`), {
    open(element, { Id: id = '', Type: type = '', Target: target = '' }) {
      if (element !== 'Relationship') return;
      // Strict and transitional workbooks have different addresses, which end in the same word.
      const path = posix.resolve('/', folder, target.replaceAll('\\', '/')).slice(1);
      add(found, { id, kind: posix.basename(type), path });
    },
  });
  return found;
}

async function readStyles(archive: Archive, path: string): Promise<Style[]> {
  const formats: [id: number, NumberFormat][] = [];
  const styles: { id: number; isLiteral: boolean }[] = [];
  // Both elements also appear in other lists, which cells do not refer to.
  let list: string | undefined;
  await parsePart(archive, path, {
    open(element, { numFmtId, formatCode = '', quotePrefix }) {
      const id = Number(numFmtId ?? 0);
      if (element === 'numFmts' || element === 'cellXfs') list = element;
      else if (list === 'numFmts' && element === 'numFmt') {
        add(formats, [id, parseFormat(formatCode.slice(0, 255))]);
      } else if (list === 'cellXfs' && element === 'xf') {
        add(styles, { id, isLiteral: isTrue(quotePrefix) });
      }
    },
    close(element) {
      if (element === list) list = undefined;
    },
  });
  const byId = new Map(formats);
  return styles.map(({ id, isLiteral }) => ({
    format: byId.get(id) ?? builtInFormat(id),
    isLiteral,
  }));
}

function add<T>(items: T[], item: T): void {
  if (items.push(item) > maxItems) throw damaged(`it lists more than ${maxItems} parts or styles`);
}
