import { PassThrough, Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import { escapeText } from '../escapes.ts';
import { type SheetContent, sheetXml } from './sheet.ts';
import { StyleTable } from './styles.ts';

const schemas = 'http://schemas.openxmlformats.org';
const spreadsheet = `${schemas}/spreadsheetml/2006/main`;
const officeRelationships = `${schemas}/officeDocument/2006/relationships`;
const mediaTypes = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

const maxNameLength = 31;

/** Higher levels take much longer over a large sheet, and save little. */
const compressionLevel = 3;

type Xml = Iterable<string> | AsyncIterable<string>;

/** The bytes of an .xlsx file. Rows are asked for only as fast as the bytes are read. */
export function writeWorkbook(sheets: readonly SheetContent[]): Readable {
  const zip = new ZipFile();
  const output = zip.outputStream.pipe(new PassThrough());
  let current: Readable | undefined;
  output.once('close', () => current?.destroy());
  const add = (path: string, root: string, namespace: string, content: () => Xml) => {
    zip.addReadStreamLazy(path, { compressionLevel }, (give) => {
      const part = Readable.from(document(root, namespace, content()), { objectMode: false });
      part.on('error', (error) => output.destroy(error));
      give(null, (current = part));
    });
  };
  const relate = (path: string, targets: readonly { kind: string; path: string }[]) =>
    add(path, 'Relationships', `${schemas}/package/2006/relationships`, () =>
      targets.map(
        ({ kind, path: target }, at) =>
          `<Relationship Id="rId${at + 1}" Type="${officeRelationships}/${kind}" Target="${target}"/>`,
      ),
    );

  const styles = new StyleTable();
  const parts = [
    ...sheets.map((sheet, at) => ({
      kind: 'worksheet',
      root: 'worksheet',
      path: `worksheets/sheet${at + 1}.xml`,
      content: (): Xml => sheetXml(sheet, styles),
    })),
    // The styles come last, since they are known only when every cell has been written.
    { kind: 'styles', root: 'styleSheet', path: 'styles.xml', content: () => [styles.xml()] },
  ];
  add('[Content_Types].xml', 'Types', `${schemas}/package/2006/content-types`, () => [
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
    ...[{ kind: 'sheet.main', path: 'workbook.xml' }, ...parts].map(
      ({ kind, path }) =>
        `<Override PartName="/xl/${path}" ContentType="${mediaTypes}.${kind}+xml"/>`,
    ),
  ]);
  relate('_rels/.rels', [{ kind: 'officeDocument', path: 'xl/workbook.xml' }]);
  relate('xl/_rels/workbook.xml.rels', parts);
  add('xl/workbook.xml', 'workbook', spreadsheet, () => [
    `<bookViews><workbookView/></bookViews><sheets xmlns:r="${officeRelationships}">`,
    ...sheetNames(sheets).map(
      (name, at) => `<sheet name="${escapeText(name)}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`,
    ),
    '</sheets>',
  ]);
  for (const { path, root, content } of parts) add(`xl/${path}`, root, spreadsheet, content);
  zip.on('error', (error: Error) => output.destroy(error));
  zip.end();
  return output;
}

async function* document(root: string, namespace: string, content: Xml): AsyncGenerator<string> {
  yield `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<${root} xmlns="${namespace}">`;
  yield* content;
  yield `</${root}>`;
}

/** Excel refuses a whole workbook for a name that is too long, repeated, reserved or has a sign. */
function sheetNames(sheets: readonly SheetContent[]): string[] {
  const taken = new Set(['history']);
  return sheets.map((sheet) => {
    const wanted = sheet.name.replace(/[\\/?*:[\]'\p{Cc}]/gu, ' ').trim() || 'Sheet';
    for (let copy = 1; ; copy++) {
      const suffix = copy === 1 ? '' : ` (${copy})`;
      const name = wanted.slice(0, maxNameLength - suffix.length) + suffix;
      if (taken.has(name.toLowerCase())) continue;
      taken.add(name.toLowerCase());
      return name;
    }
  });
}
