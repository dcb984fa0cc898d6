import {
  actionAttributes,
  actionChildren,
  actionGroupAttributes,
  gridAttributes,
  printAttributes,
  visibility,
  withoutEffect,
} from './groups.ts';
import {
  type AttributeRule,
  choice,
  element,
  type ElementRule,
  flag,
  integer,
  key,
  lenient,
  many,
  one,
  required,
  text,
  textElement,
} from './rules.ts';

const unit: AttributeRule = { kind: 'unit', summary: 'The unit of unqualified names.' };
const order = integer('Its place in the menu; the lowest comes first.');

const lifeCycle: Record<string, AttributeRule> = {
  label: key('The title of the page.'),
  unit,
  init: { kind: 'function', summary: 'Runs on arriving from another view or from the menu.' },
  destroy: { kind: 'function', summary: 'Runs on leaving.' },
};

/** Views, menus and navigation. */
export function structureElements(widgets: ElementRule['children']): Record<string, ElementRule> {
  return {
    ui: element('The root of a file.', {}, { view: one, globalview: one, sensorview: one }),
    view: element(
      'A page. It has the name of its file.',
      {
        ...lifeCycle,
        hideMenu: flag('Folds the side menu away.'),
        hideTopBar: flag('Leaves out the top bar.'),
        hideFooter: flag('Has no effect, since there is no footer.'),
        initialScroll: lenient(choice(['default', 'top'], 'Where the page is scrolled to.')),
        ...actionGroupAttributes,
        ...printAttributes,
      },
      {
        menuitem: many,
        navigation: many,
        action: many,
        breadcrumbAction: many,
        widgetgroup: many,
        ...widgets,
      },
    ),
    sensorview: {
      ...element(
        'A page of the retired mobile client.',
        { ...lifeCycle, id: text('The sensor.'), type: text("The sensor's type.") },
        { binding: { gives: 'anything' }, action: many, navigation: many },
      ),
      retired: true,
    },
    globalview: element(
      'Holds actions for every page.',
      {
        unit,
        label: key('The label of their menu, on a page that has no actions of its own.'),
        ...withoutEffect('actionsDisplay', 'hideMenu', 'hideTopBar', 'hideFooter', 'initialScroll'),
        ...withoutEffect(...Object.keys(printAttributes)),
      },
      { globalAction: many },
    ),
    globalAction: element('An action on every page.', actionAttributes, actionChildren),
    menuitem: element(
      "Puts the view in some roles' menus. A role's first item is its home page.",
      { label: key('The text on it.'), icon: { kind: 'image', summary: 'Its icon.' }, order },
      {
        userRole: many,
        dynamicUserRoles: { gives: 'roles' },
        dynamicLabel: { gives: 'string' },
        dynamicIcon: { gives: 'string' },
        dynamicOrder: { gives: 'int' },
        subMenuItem: many,
        ...visibility,
      },
    ),
    userRole: textElement({ kind: 'role', summary: 'A role that has the menu item.' }),
    subMenuItem: element(
      'An entry beneath a menu item, which then no longer opens its own view.',
      { ...actionAttributes, order },
      actionChildren,
    ),
    navigation: element('Says which view an outcome leads to.', {
      outcome: required(text("An action's outcome, or a string that its function returns.")),
      target: required({ kind: 'view', summary: 'The view to go to.' }),
    }),
    action: element(
      'An action beside the title. It binds no inputs.',
      { ...actionAttributes, ...gridAttributes },
      actionChildren,
    ),
    breadcrumbAction: element(
      'A step of the trail above the title.',
      { ...actionAttributes, backAction: flag('Makes it the way back.'), ...gridAttributes },
      actionChildren,
    ),
    confirm: element('Asks before an action is taken.', {
      subject: key('The title of the question.'),
      body: key('The question.'),
    }),
    widgetgroup: element(
      'Lays out widgets together. It cannot hold another group.',
      {
        title: key('Its heading.'),
        border: flag('Draws a border round it.'),
        ...printAttributes,
        ...gridAttributes,
      },
      { ...visibility, ...widgets },
    ),
  };
}
