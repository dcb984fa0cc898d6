/** Gives each report a view, and the menu its items: a report's own, a group's, and last "Reports". */
import {
  builtInTextPrefix,
  imageName,
  type MenuItem,
  type Report,
  type UserInterface,
  type View,
  type Widget,
} from '../../model/index.ts';
import { nameFor } from './build.ts';
import type { CheckedReport } from './check.ts';

export interface BuiltReport {
  readonly checked: CheckedReport;
  readonly report: Report;
}

const defaultList = 'reports-';

export function withReportViews(
  ui: UserInterface,
  reports: readonly BuiltReport[],
  everyRole: readonly string[],
): UserInterface {
  const views = new Map(ui.views);
  const images = new Map(ui.images);
  const menu: MenuItem[] = [];
  const addItem = (view: string, label: string, members: readonly BuiltReport[]) => {
    const placed = view === defaultList ? [] : members.map(({ checked }) => checked);
    const icon = placed.find((each) => each.icon !== undefined)?.icon;
    if (icon !== undefined) images.set(imageName(icon).normalize().toLowerCase(), icon);
    menu.push({
      ...placeOf(members[0], `${view}-menu`),
      view,
      label,
      icon,
      order: placed.find(({ syntax }) => syntax.menu.order !== undefined)?.syntax.menu.order,
      roles: [...new Set(members.flatMap(({ report }) => report.roles ?? everyRole))],
      subItems: [],
    });
  };

  const groups = new Map<string, BuiltReport[]>();
  const ungrouped: BuiltReport[] = [];
  for (const built of reports) {
    const { report } = built;
    const { item, group } = built.checked.syntax.menu;
    views.set(report.view, viewOf(report.view, report.name, viewerOf(built)));
    if (item) addItem(report.view, item.text, [built]);
    if (group) groups.set(group.text, [...(groups.get(group.text) ?? []), built]);
    if (!item && !group) ungrouped.push(built);
  }
  const addList = (name: string, label: string, members: readonly BuiltReport[]) => {
    const listed = members.map(({ report }) => report);
    const widget = { ...widgetAt(members[0], name), kind: 'reportlist', reports: listed } as const;
    views.set(name, viewOf(name, label, widget));
    addItem(name, label, members);
  };
  for (const [label, members] of groups) addList(nameFor('reports', label), label, members);
  if (ungrouped.length > 0) addList(defaultList, `${builtInTextPrefix}reports.title`, ungrouped);

  const rank = ({ order }: MenuItem) => order ?? Number.MAX_SAFE_INTEGER;
  return { ...ui, views, images, menu: [...ui.menu, ...menu].sort((a, b) => rank(a) - rank(b)) };
}

function placeOf(built: BuiltReport | undefined, id: string) {
  return { id, file: built?.checked.source.path ?? '', line: 1 };
}

function widgetAt(built: BuiltReport | undefined, id: string, columns = {}) {
  return { ...placeOf(built, id), layout: { columns, offsets: {} } };
}

function viewerOf(built: BuiltReport): Widget {
  const { report } = built;
  const widgets = report.parameters.map((parameter) => ({
    ...widgetAt(built, parameter.id, { md: 6 }),
    kind: 'reportinput' as const,
    report,
    parameter,
  }));
  return { ...widgetAt(built, report.view), kind: 'report', report, widgets };
}

function viewOf(name: string, label: string, widget: Widget): View {
  const { file, line } = widget;
  return {
    name,
    file,
    line,
    label,
    hideMenu: false,
    hideTopBar: false,
    initialScroll: 'default',
    print: false,
    pdfExport: false,
    navigation: new Map(),
    breadcrumbs: [],
    actions: [],
    actionGroup: {},
    widgets: [widget],
  };
}
