/**
 * A sheet has no pages, so what every page repeats is kept once: a header at first, a footer at last.
 * A band that shows data is never a repeat, since two pages may well have equal amounts.
 */
import type { Page, PageElement, Section } from '../../layout/page.ts';
import type { Pages } from '../options.ts';

export async function* withoutRepeats(pages: Pages): AsyncGenerator<readonly PageElement[]> {
  let previous: Page | undefined;
  let dropped: Section[] = [];
  let number = 0;
  const kept = ({ elements, dataSections }: Page) =>
    elements.filter(
      ({ section }) =>
        dataSections.includes(section) || (section !== 'background' && !dropped.includes(section)),
    );
  for await (const page of pages) {
    if (previous) {
      const earlier = previous;
      const repeats = (section: Section) =>
        isRepeated(words(earlier, section), words(page, section), number);
      dropped.push(...(['columnFooter', 'pageFooter'] as const).filter(repeats));
      yield kept(earlier);
      dropped = (['pageHeader', 'columnHeader'] as const).filter(repeats);
    }
    previous = page;
    number++;
  }
  if (previous) yield kept(previous);
}

function words({ elements }: Page, section: Section): string[] {
  return elements.flatMap((element) =>
    element.section === section && element.kind === 'text' ? element.text.split(/(\d+)/) : [],
  );
}

/** The same words, but for the page's number. */
function isRepeated(earlier: string[], later: string[], earlierPage: number): boolean {
  const isPageNumber = (at: number) =>
    earlier[at] === String(earlierPage) && later[at] === String(earlierPage + 1);
  return (
    earlier.length === later.length &&
    earlier.every((word, at) => word === later[at] || isPageNumber(at))
  );
}
