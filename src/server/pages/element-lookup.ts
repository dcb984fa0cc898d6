/**
 * Finds the widgets and actions of an app's views by id, which is how an offer survives a reload.
 */
import type { Action, App, Binding, ItemAction, View, Widget } from '../../model/index.ts';
import type { SourceLine } from '../../runtime/index.ts';

/** In order, with each group followed by its own widgets. */
export function widgetsOf({ widgets }: View): Widget[] {
  return widgets.flatMap((each) => ('widgets' in each ? [each, ...each.widgets] : each));
}

export function findWidget(view: View | undefined, id: string): Widget | undefined {
  return view && widgetsOf(view).find((widget) => widget.id === id);
}

export function bindingOf(widget: Widget): Binding | undefined {
  return 'binding' in widget ? widget.binding : undefined;
}

export function sourceLineOf({ file, line, kind }: Widget): SourceLine {
  return { file, line, name: `<${kind}>` };
}

function actionsOf(widget: Widget): readonly (Action | ItemAction)[] {
  switch (widget.kind) {
    case 'button':
    case 'submit':
      return [widget];
    case 'table':
      return [...widget.rowActions, ...widget.columns.flatMap((column) => column.cellActions)];
    case 'filebrowser':
      return widget.rowActions;
    case 'wall':
      return widget.itemActions;
    case 'map':
      return [...widget.markerActions, ...widget.locationActions];
    default:
      return [];
  }
}

export function findAction(app: App, view: View | undefined, id: string): Action | undefined {
  const own = view
    ? [...view.actions, ...view.breadcrumbs, ...widgetsOf(view).flatMap(actionsOf)]
    : [];
  return [...own, ...app.globalActions].find((action) => action.id === id);
}
