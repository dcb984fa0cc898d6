import {
  element,
  type ElementRule,
  many,
  one,
  path,
  required,
  text,
  textElement,
} from './rules.ts';

/** Of every binding, which has one or the other. */
export const bindingAttributes: ElementRule['attributes'] = {
  variable: { kind: 'variable', summary: 'A unit variable: `name` or `Unit:name`.' },
  function: { kind: 'getter', summary: 'A function without parameters: `name` or `Unit:name`.' },
};

function binding(summary: string, children: ElementRule['children'] = {}): ElementRule {
  return element(summary, bindingAttributes, { attribute: one, ...children });
}

function styleOption(summary: string): ElementRule {
  const word = text('The word itself, in place of a binding.');
  return { ...binding(summary), attributes: { value: word, ...bindingAttributes }, content: word };
}

/** The elements that say where a value comes from. */
export const valueElements: Record<string, ElementRule> = {
  binding: binding('The value that a widget shows or sets.'),
  attribute: element(
    "Follows a path from a binding's object. If a step is null, the value is blank.",
    {
      name: required({ kind: 'steps', summary: 'An attribute, or a path such as `ward.name`.' }),
    },
  ),
  visible: binding('Shows its parent only while it is true.'),
  collectionSource: binding('The items of a widget.', { displayAttribute: many }),
  displayAttribute: element('What a select shows of an object. Several are joined by a space.', {
    name: required(path('shown', 'An attribute, or a path.')),
  }),
  enum: textElement({ kind: 'enum', summary: 'The enum whose members a select offers.' }),
  role: textElement({ kind: 'role', summary: 'A role that an invitation gives.' }),
  searchEnabled: binding('Whether a table can be searched.'),
  filterDestination: binding("Receives the objects that pass a table's filters or a map's search."),
  field: binding('Receives the text of the cell or the button that was pressed.'),
  legend: binding("A map's legend, in place of `<legendKey>`s."),
  content: binding('What a raw widget shows.'),
  variant: styleOption("An action's colour, such as `primary`."),
  appearance: styleOption("An action's style, such as `outlined`."),
  pillVariant: styleOption("The colour of an action's badge."),
  dynamicUserRoles: binding('The roles that have a menu item.'),
  dynamicLabel: binding("A menu item's text, already translated."),
  dynamicIcon: binding("The name of a menu item's image."),
  dynamicOrder: binding("A menu item's place."),
  latitude: binding('The latitude of a `<gpsfield>`.'),
  longitude: binding('The longitude of a `<gpsfield>`.'),
};
