/** What surrounds a view's widgets: the menu, the breadcrumbs, the title and the view's actions. */
import type { VNode } from 'preact';
import type { View } from '../../../model/index.ts';
import { Button, Icon, type MenuEntry, PageHeader, Pressable } from '../../ui/index.ts';
import { menuOf } from '../actions/menu.ts';
import { imageUrl, menuUrl } from '../urls.ts';
import { labelOf } from '../display-text.ts';
import { actionButtons, showActions } from './actions.tsx';
import { iconNamed } from './icons.ts';
import { actionsForm, type WidgetScope } from './widget-scope.ts';

export async function menuEntries(scope: WidgetScope<unknown>): Promise<MenuEntry[]> {
  const { visit, pageId } = scope.rendering;
  const { context, page } = visit;
  const entries: MenuEntry[] = [];
  for (const { choice, item, subItems } of menuOf(visit)) {
    const view = context.runtime.app.views.get(item.view);
    const label = (key = view?.label ?? item.view) => labelOf(context, key, view?.unit);
    const usualIcon = view?.file.endsWith('/report.json') ? 'file' : undefined;
    const fixedIcon = item.icon === undefined ? usualIcon : { url: imageUrl(item.icon) };
    entries.push({
      label: choice.label ?? label(item.label),
      icon: choice.icon === undefined ? fixedIcon : await iconNamed(context, choice.icon),
      current: page.cameBy === item.id,
      press: { href: menuUrl(item.view, pageId), 'hx-boost': 'true', 'hx-sync': 'body:replace' },
      children: subItems.map((subItem) => ({
        label: label(subItem.label),
        current: page.cameBy === subItem.id,
        // As any item of the menu does, it leaves behind what has been typed.
        press: { ...scope.action(subItem), form: actionsForm },
      })),
    });
  }
  return entries;
}

async function breadcrumbs(scope: WidgetScope<unknown>, view: View): Promise<VNode | undefined> {
  const crumbs = await showActions(scope, view.breadcrumbs);
  if (crumbs.length === 0) return undefined;
  return (
    <nav aria-label={scope.translate('view.breadcrumbs')}>
      <ol class="breadcrumbs">
        {crumbs.map(({ action, icon, content }) => (
          <li>
            {action.function || action.outcome !== undefined ? (
              <Pressable class="breadcrumb" {...scope.action(action)}>
                {(icon ?? action.backAction) && <Icon source={icon ?? 'arrow-left'} />}
                {content}
              </Pressable>
            ) : (
              content
            )}
          </li>
        ))}
      </ol>
    </nav>
  );
}

export async function viewHeader(
  scope: WidgetScope<unknown>,
  view: View,
  title: string,
): Promise<VNode> {
  const shown = await showActions(scope, [
    ...view.actions,
    ...scope.context.runtime.app.globalActions,
  ]);
  const buttons = actionButtons(scope, shown, view.actionGroup);
  const print = (view.print || view.pdfExport) && (
    <Button type="button" icon="print" data-prints="content">
      {scope.translate(view.print ? 'view.print' : 'view.save_pdf')}
    </Button>
  );
  const actions = print || buttons ? [buttons, print] : undefined;
  return <PageHeader title={title} above={await breadcrumbs(scope, view)} actions={actions} />;
}
