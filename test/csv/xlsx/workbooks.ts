import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';
import { columnLetters } from '../../../src/csv/xlsx/references.ts';

/** A cell's attributes and content, as a program would write them. */
export const raw = (attributes: string, content: string) => ({ attributes, content });

const formats = [
  '0000000000',
  '"KE-"000\\-0000',
  '[$-F800]dddd\\,\\ mmmm\\ dd',
  '#,##0.00" days"',
  '\\+256\\ 000\\ 000\\ 000',
  '[&lt;=9999999]###-####;(0##) ###-####',
  '00.00.00',
];
const styleIds = { date: 14, datetime: 22, time: 20, hours: 46, percent: 9 };
const allIds = {
  ...styleIds,
  phone: 164,
  code: 165,
  longDate: 166,
  days: 167,
  abroad: 168,
  local: 169,
  dotted: 170,
};

export const styled = (style: keyof typeof allIds, value: number) =>
  raw(`s="${Object.keys(allIds).indexOf(style) + 2}"`, `<v>${value}</v>`);
export const literal = (text: string) => raw('s="1" t="inlineStr"', `<is><t>${text}</t></is>`);

export type TestCell = string | number | null | ReturnType<typeof raw>;

export interface TestSheet {
  name?: string;
  state?: string;
  rows: TestCell[][];
  merges?: string[];
  hiddenRows?: number[];
}

export function zipOf(parts: Record<string, string | Buffer>, compress = true): Promise<Buffer> {
  const zip = new ZipFile();
  for (const [path, content] of Object.entries(parts)) {
    zip.addBuffer(Buffer.from(content), path, { compress });
  }
  zip.end();
  return buffer(zip.outputStream);
}

/** The parts of a workbook whose text is in shared strings, as Excel keeps it. */
export function partsOf(sheets: TestSheet[], settings = ''): Record<string, string> {
  const strings: string[] = [];
  const cellXml = (cell: TestCell, place: string) => {
    if (cell === null) return '';
    if (typeof cell === 'object') return `<c r="${place}" ${cell.attributes}>${cell.content}</c>`;
    if (typeof cell === 'number') return `<c r="${place}"><v>${cell}</v></c>`;
    const item = cell.startsWith('<') ? cell : `<t>${cell}</t>`;
    return `<c r="${place}" t="s"><v>${strings.push(`<si>${item}</si>`) - 1}</v></c>`;
  };
  const sheetXml = ({ rows, merges = [], hiddenRows = [] }: TestSheet) =>
    `<worksheet><sheetData>${rows
      .map((cells, at) => {
        const xml = cells.map((cell, column) => cellXml(cell, columnLetters(column) + (at + 1)));
        return `<row r="${at + 1}" hidden="${hiddenRows.includes(at + 1)}">${xml.join('')}</row>`;
      })
      .join('\n')}</sheetData><mergeCells>${merges
      .map((range) => `<mergeCell ref="${range}"/>`)
      .join('')}</mergeCells></worksheet>`;
  const related = (targets: string[][]) =>
    `<Relationships>${targets
      .map(([kind, path], at) => `<Relationship Id="r${at}" Type="urn:/${kind}" Target="${path}"/>`)
      .join('')}</Relationships>`;
  return {
    '_rels/.rels': related([['officeDocument', 'xl/workbook.xml']]),
    'xl/_rels/workbook.xml.rels': related([
      ...sheets.map((_, at) => ['worksheet', `sheet${at}.xml`]),
      ['styles', '/xl/styles.xml'],
      ['sharedStrings', 'strings.xml'],
    ]),
    'xl/workbook.xml': `<workbook>${settings}<sheets>${sheets
      .map(
        ({ name = 'Sheet1', state = 'visible' }, at) =>
          `<sheet name="${name}" state="${state}" r:id="r${at}"/>`,
      )
      .join('')}</sheets></workbook>`,
    ...Object.fromEntries(sheets.map((sheet, at) => [`xl/sheet${at}.xml`, sheetXml(sheet)])),
    'xl/strings.xml': `<sst>${strings.join('')}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts>${formats
      .map((code, at) => `<numFmt numFmtId="${164 + at}" formatCode='${code}'/>`)
      .join('')}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
      <cellXfs><xf/><xf quotePrefix="1"/>${Object.values(allIds)
        .map((id) => `<xf numFmtId="${id}"/>`)
        .join('')}</cellXfs></styleSheet>`,
  };
}

export const workbookOf = (sheets: TestSheet[], settings = '') => zipOf(partsOf(sheets, settings));
export const sheetOf = (...rows: TestCell[][]) => workbookOf([{ rows }]);
