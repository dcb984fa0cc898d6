import { type Action, type MenuItem, roleMember } from '../../../model/index.ts';
import type { Context } from '../../../runtime/index.ts';
import { isVisible, readBinding } from '../bindings.ts';
import type { MenuChoice } from '../state/page.ts';
import type { Visit } from '../state/visit.ts';
import { enterView, performAction, resolveDestination } from './navigation.ts';

/** The acting role's menu. As in Helium, it is worked out when the browser loads the app. */
export async function buildMenu(context: Context): Promise<MenuChoice[]> {
  const ranked: { choice: MenuChoice; order: number }[] = [];
  for (const item of context.runtime.app.menu) {
    if (!(await isForRole(context, item)) || !(await isVisible(context, item))) continue;
    const subItems: string[] = [];
    for (const subItem of item.subItems)
      if (await isVisible(context, subItem)) subItems.push(subItem.id);
    if (item.subItems.length > 0 && subItems.length === 0) continue;
    const ask = async (binding: MenuItem['dynamicLabel']) =>
      (binding && (await readBinding(context, binding))) ?? undefined;
    const label = (await ask(item.dynamicLabel)) as string | undefined;
    const icon = (await ask(item.dynamicIcon)) as string | undefined;
    const order = ((await ask(item.dynamicOrder)) as number | undefined) ?? item.order;
    ranked.push({ choice: { id: item.id, label, icon, subItems }, order: order ?? 2 ** 31 });
  }
  return ranked.sort((a, b) => a.order - b.order).map(({ choice }) => choice);
}

async function isForRole(
  context: Context,
  { roles, dynamicUserRoles }: MenuItem,
): Promise<boolean> {
  if (!dynamicUserRoles) return roles.includes(context.actor.role);
  const members = (await readBinding(context, dynamicUserRoles)) as (string | null)[] | null;
  return members?.includes(roleMember(context.actor.role)) ?? false;
}

export interface OfferedItem {
  readonly choice: MenuChoice;
  readonly item: MenuItem;
  readonly subItems: readonly Action[];
}

/** The page's menu, without what an edit has since removed. */
export function menuOf({ context, page }: Visit): OfferedItem[] {
  return page.menu.flatMap((choice) => {
    const item = context.runtime.app.menu.find(({ id }) => id === choice.id);
    if (!item) return [];
    return {
      choice,
      item,
      subItems: item.subItems.filter(({ id }) => choice.subItems.includes(id)),
    };
  });
}

/** An item that has sub-items opens the one given, or else its first. */
export async function openMenuItem(
  visit: Visit,
  { item, subItems }: OfferedItem,
  subItem: Action | undefined = subItems[0],
): Promise<void> {
  const { context, page } = visit;
  const chosen =
    subItem && resolveDestination(visit, await performAction(context, subItem), item.view);
  if (chosen !== undefined || !subItem || !visit.view) await enterView(visit, chosen ?? item.view);
  page.cameBy = (subItem ?? item).id;
}
