/** Turns views that have no errors into the plain data of `model/views`. */
import {
  type Action,
  type App,
  expected,
  type MenuItem,
  type UserInterface,
  type View,
} from '../../../model/index.ts';
import type { CheckedViews } from '../check.ts';
import { valueOf } from '../xml.ts';
import { action, actionGroup } from './actions.ts';
import { ElementReader } from './reader.ts';
import { placeholder, widgetsIn } from './widgets.ts';

export function buildViews(
  checked: CheckedViews,
  app: Pick<App, 'model' | 'functions' | 'variables'>,
): UserInterface {
  const context = { ...checked, ...app, ids: new Map<string, number>() };
  const views = new Map<string, View>();
  const menu: MenuItem[] = [];
  const globalActions: Action[] = [];
  const global = checked.files
    .flatMap(({ roots }) => roots)
    .find(({ name }) => name.text === 'globalview');
  const globalLabel = global && valueOf(global, 'label')?.text;
  for (const { source, name = '', roots } of checked.files) {
    for (const root of roots) {
      const from = new ElementReader(context, source, root, () => name);
      globalActions.push(...from.children('globalAction').map(action));
      if (from.name === 'globalview' || views.has(name)) continue;
      views.set(name, view(from, name, globalLabel));
      menu.push(...from.children('menuitem').map((item) => menuItem(item, name)));
    }
  }
  menu.sort(
    (a, b) => byOrder(a.order, b.order) || Number(a.view > b.view) - Number(a.view < b.view),
  );
  const { images, statics } = checked.assets;
  const { chainedLabels } = checked.resolved;
  return { views, menu, globalActions, chainedLabels, images, statics };
}

function byOrder(a = Number.MAX_SAFE_INTEGER, b = Number.MAX_SAFE_INTEGER): number {
  return a - b;
}

function view(from: ElementReader, name: string, globalLabel: string | undefined): View {
  const group = actionGroup(from);
  const navigation = new Map<string, string>();
  for (const rule of from.children('navigation')) {
    const outcome = expected(rule.text('outcome'), 'an outcome');
    if (!navigation.has(outcome))
      navigation.set(outcome, expected(rule.text('target'), 'a target'));
  }
  return {
    name,
    file: from.source.path,
    line: from.line,
    label: from.text('label'),
    unit: from.text('unit'),
    init: from.function('init'),
    destroy: from.function('destroy'),
    hideMenu: from.flag('hideMenu'),
    hideTopBar: from.flag('hideTopBar'),
    initialScroll: from.choice('initialScroll', ['top']) ?? 'default',
    print: from.flag('print'),
    pdfExport: from.flag('pdfExport'),
    navigation,
    breadcrumbs: from
      .children('breadcrumbAction')
      .map((step) => ({ ...action(step), backAction: step.flag('backAction') })),
    actions: from.children('action').map(action),
    actionGroup: from.child('action') ? group : { ...group, label: group.label ?? globalLabel },
    widgets: from.name === 'sensorview' ? [placeholder(from)] : widgetsIn(from),
  };
}

function menuItem(from: ElementReader, viewName: string): MenuItem {
  return {
    ...from.compiledElement(),
    view: viewName,
    label: from.text('label'),
    icon: from.image('icon'),
    order: from.number('order'),
    roles: from.roles('userRole'),
    dynamicUserRoles: from.binding('dynamicUserRoles'),
    dynamicLabel: from.binding('dynamicLabel'),
    dynamicIcon: from.binding('dynamicIcon'),
    dynamicOrder: from.binding('dynamicOrder'),
    subItems: from
      .children('subMenuItem')
      .sort((a, b) => byOrder(a.number('order'), b.number('order')))
      .map(action),
  };
}
