import type { Report } from '../diagnostics/index.ts';
import type { ViewScope } from './scope.ts';
import { ruleOf } from './structure.ts';
import { childNamed, childrenNamed, valueOf, type XmlElement } from './xml.ts';

/** The rules that concern several parts of an element, which the table cannot state. */
export function checkCombinations(scope: ViewScope, element: XmlElement): void {
  const { report } = scope;
  const { name } = element;
  const has = (child: string) => childNamed(element, child);
  const { attributes, children } = ruleOf(element);
  if (children['binding']?.written && 'description' in attributes && !has('binding')) {
    const message = `What is entered in this <${name.text}> is not stored anywhere`;
    report(name, 'ineffective-element', message, 'give it a <binding>');
  }

  switch (name.text) {
    case 'view':
      checkNavigation(element, report);
      return;
    case 'table':
      checkTable(element, report);
      return;
    case 'menuitem':
      if (!has('userRole') && !has('dynamicUserRoles')) {
        report(name, 'ineffective-element', 'No role has this menu item', 'give it a <userRole>');
      }
      return;
    case 'select': {
      const source = has('collectionSource');
      if (source && has('enum')) {
        report(source.name, 'conflicting-elements', 'A select has an enum or a source, not both');
      } else if (!source && !has('enum')) {
        report(name, 'incomplete-element', name.text, 'an <enum> or a <collectionSource>');
      } else if (
        source &&
        scope.item.kind === 'object' &&
        !childNamed(source, 'displayAttribute')
      ) {
        const message = `This select does not say which attribute of ${scope.item.name} to show`;
        report(source.name, 'ineffective-element', message, 'add a <displayAttribute name="…"/>');
      }
      return;
    }
    case 'map': {
      for (const names of coordinateAttributes) {
        if (names.some((each) => element.attributes.has(each))) continue;
        report(name, 'incomplete-element', name.text, `the attribute "${names[0]}"`);
      }
      const legend = has('legend');
      if (legend && has('legendKey')) {
        report(legend.name, 'conflicting-elements', 'A map has <legend> or <legendKey>s, not both');
      }
      return;
    }
  }
}

export const coordinateAttributes = [
  ['lat', 'latitudeAttribute'],
  ['long', 'longituteAttribute'],
] as const;

function checkNavigation(view: XmlElement, report: Report): void {
  const seen = new Set<string>();
  for (const rule of childrenNamed(view, 'navigation')) {
    const outcome = valueOf(rule, 'outcome');
    if (!outcome) continue;
    if (seen.has(outcome.text)) {
      const message = `The outcome "${outcome.text}" already has a navigation, so this one is ignored`;
      report(outcome, 'ineffective-element', message);
    }
    seen.add(outcome.text);
  }
}

/** The column that a cell action written on the table is for. */
export function columnOf(table: XmlElement, action: XmlElement): XmlElement | undefined {
  const label = valueOf(action, 'label')?.text;
  return childrenNamed(table, 'column').find(
    (column) => label !== undefined && valueOf(column, 'heading')?.text === label,
  );
}

function checkTable(table: XmlElement, report: Report): void {
  const columns = childrenNamed(table, 'column');
  const sort = valueOf(table, 'defaultSortColumn');
  if (columns.length === 0) {
    report(table.name, 'ineffective-element', 'This table shows nothing', 'give it a <column>');
  } else if (sort && Number(sort.text) >= columns.length) {
    const wanted = `a column's position, from 0 to ${columns.length - 1}`;
    report(sort, 'ignored-value', 'defaultSortColumn', sort.text, wanted);
  }

  for (const action of childrenNamed(table, 'cellAction')) {
    const label = valueOf(action, 'label');
    const column = columnOf(table, action);
    if (!label) {
      report(action.name, 'incomplete-element', 'cellAction', "its column's heading as its label");
    } else if (!column) {
      const headings = columns.flatMap((each) => valueOf(each, 'heading')?.text ?? []);
      report(label, 'invalid-value', 'label', label.text, 'the heading of a column', headings);
    }
  }
}
