/** What Helium's schema of views refuses: children out of order, and attributes that it requires. */
import { ruleFor } from '../../model/index.ts';
import type { Report } from '../diagnostics/index.ts';
import type { XmlElement } from '../views/xml.ts';

const button = 'visible confirm appearance variant pillVariant';
const itemAction = 'binding field confirm visible variant pillVariant';

/** The order of each element's children. Any other element starts with `visible` and `binding`. */
const orders: Readonly<Record<string, string>> = {
  menuitem: 'userRole dynamicUserRoles dynamicIcon dynamicLabel dynamicOrder subMenuItem',
  table: 'visible collectionSource searchEnabled column rowAction cellAction filterDestination',
  // The schema has `visible` between these, and the manual after them.
  column: 'attributeName cellAction',
  filebrowser: 'visible collectionSource rowAction',
  gallery: 'visible collectionSource binding',
  wall: 'visible collectionSource itemTitle itemText itemOwner itemTime itemIcon itemLatitude itemLongitude itemAction',
  map: 'visible collectionSource markerAction locationAction markerTitle markerIcon markerDesc markerAnimation markerPriority legendKey legend filterDestination',
  select: 'visible binding collectionSource enum',
  invite: 'visible binding role',
  raw: 'visible content',
  collectionSource: 'attribute displayAttribute',
  ...forEach('button submit action globalAction breadcrumbAction', button),
  ...forEach('rowAction cellAction itemAction markerAction locationAction', itemAction),
};

const requiredAttributes: Readonly<Record<string, string>> = {
  column: 'heading',
  subMenuItem: 'label action',
  ...forEach('view globalview button submit', 'label'),
  ...forEach('rowAction cellAction itemAction markerAction locationAction', 'action'),
};

function forEach(elements: string, value: string): Record<string, string> {
  return Object.fromEntries(elements.split(' ').map((name) => [name, value]));
}

export function checkPortableElement(element: XmlElement, report: Report): void {
  const { name, attributes, children } = element;
  for (const attribute of ruleFor(requiredAttributes, name.text)?.split(' ') ?? [])
    if (!attributes.has(attribute))
      report(name, 'not-portable', 'element', `give it the attribute "${attribute}"`);

  const order = (ruleFor(orders, name.text) ?? 'visible binding').split(' ');
  const rank = (child: XmlElement) => order.indexOf(child.name.text);
  const earlier: XmlElement[] = [];
  for (const child of children) {
    const later = rank(child) < 0 ? undefined : earlier.find((each) => rank(each) > rank(child));
    if (later)
      report(child.name, 'not-portable', 'order of elements', `put it before <${later.name.text}>`);
    if (!earlier.some((each) => rank(each) === rank(child))) earlier.push(child);
    checkPortableElement(child, report);
  }
}
