/** Tells from a design which of the bands that every page has show data. */
import type { Design, Element } from '../design/design.ts';
import type { Expression } from '../design/expression.ts';
import type { Section } from './page.ts';

const recurring = [
  'background',
  'pageHeader',
  'columnHeader',
  'columnFooter',
  'pageFooter',
] as const;

const pageVariables = ['PAGE_NUMBER', 'COLUMN_NUMBER', 'MASTER_CURRENT_PAGE', 'MASTER_TOTAL_PAGES'];

export function dataSections({ bands }: Design): Section[] {
  return recurring.filter((section) => {
    const band = bands[section];
    return band && (readsData(band.printWhen) || band.elements.some(showsData));
  });
}

/** A fixed text such as "Paid" is data too, if a field decides whether it prints. */
function showsData(element: Element): boolean {
  switch (element.kind) {
    case 'text':
      return [element.content, element.pattern, element.printWhen].some(readsData);
    case 'frame':
      return readsData(element.printWhen) || element.elements.some(showsData);
    case 'subreport':
      return true;
    default:
      return false;
  }
}

function readsData(expression: Expression | string | undefined): boolean {
  if (typeof expression !== 'object') return false;
  return expression.references.some(
    ({ kind, name }) => kind === 'field' || (kind === 'variable' && !pageVariables.includes(name)),
  );
}
