/** What the functions of a wall or a map say about one of its objects. */
import type { AppFunction } from '../../../model/index.ts';
import { Blob, type Entity, type Value } from '../../../runtime/index.ts';
import type { IconSource } from '../../ui/index.ts';
import { iconNamed } from '../rendering/icons.ts';
import type { WidgetScope } from '../rendering/widget-scope.ts';
import { textOf } from '../display-text.ts';

export async function itemValue(
  { context }: WidgetScope<unknown>,
  giver: AppFunction | undefined,
  item: Entity,
): Promise<Value> {
  return giver ? context.call(giver, [item].slice(0, giver.parameters.length)) : null;
}

export async function itemText(
  scope: WidgetScope<unknown>,
  giver: AppFunction | undefined,
  item: Entity,
): Promise<string> {
  return giver?.returns
    ? textOf(scope.context, await itemValue(scope, giver, item), giver.returns)
    : '';
}

/** The function gives a blob, or the name of an image. */
export async function itemIcon(
  scope: WidgetScope<unknown>,
  giver: AppFunction | undefined,
  item: Entity,
): Promise<IconSource | undefined> {
  const icon = await itemValue(scope, giver, item);
  if (icon instanceof Blob) return { url: scope.file(icon) };
  return typeof icon === 'string' ? iconNamed(scope.context, icon) : undefined;
}
