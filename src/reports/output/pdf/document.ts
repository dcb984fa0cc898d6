/**
 * Writes a PDF a page at a time. The layout has placed every text already, so this only has to
 * encode it: a general library would shape each text again, which takes most of its time.
 */
import { Failure } from '../../../model/index.ts';
import type { Page } from '../../layout/page.ts';
import { draw, type DrawnLink } from '../drawing.ts';
import type { OutputOptions, Pages } from '../options.ts';
import { lengths, pageStart, paint } from './content.ts';
import { PdfFile, type Reference, textString } from './file.ts';
import { Resources } from './resources.ts';

type Sheet = Pick<Page, 'width' | 'height' | 'elements'>;

/** A PDF must have a page, even for a report that has none. */
const blankPage: Sheet = { width: 595, height: 842, elements: [] };

export async function* pdfDocument(pages: Pages, options: OutputOptions): AsyncGenerator<Buffer> {
  const file = new PdfFile();
  const resources = new Resources(file);
  const tree = file.reserve();
  const written: Reference[] = [];
  const write = (page: Sheet) => {
    const entries = pageEntries(page, written.length + 1, file, resources);
    written.push(file.dictionary(`/Type/Page/Parent ${tree}${entries}`));
  };
  for await (const page of pages) {
    write(page);
    yield file.take();
  }
  if (written.length === 0) write(blankPage);
  resources.write();
  file.dictionary(`/Type/Pages/Count ${written.length}/Kids[${written.join('\n')}]`, tree);
  const language = textString((options.locale ?? 'en').replaceAll('_', '-'));
  file.finish(
    file.dictionary(
      `/Type/Catalog/Pages ${tree}/Lang${language}/ViewerPreferences<</DisplayDocTitle true>>`,
    ),
    file.dictionary(`/Title${textString(options.title)}/Producer(helium-toolchain)`),
  );
  const missing = resources.missingCharacters();
  if (missing.length > 0) {
    const sample = missing.slice(0, 10).join(' ') + (missing.length > 10 ? ' …' : '');
    options.warn?.(
      `The PDF shows a box in place of ${sample}. Its fonts have the Latin, Greek and Cyrillic alphabets.`,
    );
  }
  yield file.take();
}

function pageEntries(page: Sheet, number: number, file: PdfFile, resources: Resources): string {
  let content = pageStart(page.height);
  const links: string[] = [];
  for (const element of page.elements) {
    if (element.kind === 'image') {
      try {
        resources.image(element.picture);
      } catch (cause) {
        const reason = cause instanceof Error ? cause.message : String(cause);
        throw new Failure(
          `Cannot read the ${element.picture.format.toUpperCase()} image on page ${number}, at x=${element.x} y=${element.y}: ${reason}.`,
          { remedy: 'Save the image again as a PNG or a JPEG.', cause },
        );
      }
    }
    for (const drawn of draw(element)) {
      if (drawn.kind === 'link') links.push(annotation(drawn, page.height));
      else content += paint(drawn, resources);
    }
  }
  return (
    `/MediaBox[0 0 ${lengths(page.width, page.height)}]/Resources ${resources.reference}` +
    `/Contents ${file.stream('', content)}${links.length > 0 ? `/Annots[${links.join('')}]` : ''}`
  );
}

function annotation({ bounds: { x, y, width, height }, address }: DrawnLink, pageHeight: number) {
  const area = lengths(x, pageHeight - y - height, x + width, pageHeight - y);
  const action = `/S/URI/URI<${Buffer.from(address).toString('hex')}>`;
  return `<</Type/Annot/Subtype/Link/Rect[${area}]/Border[0 0 0]/A<<${action}>>>>`;
}
