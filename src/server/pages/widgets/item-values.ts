/** What the functions of a wall or a map say about one of its objects. */
import type { AppFunction } from '../../../model/index.ts';
import { Blob, type Entity, type Value } from '../../../runtime/index.ts';
import type { IconSource } from '../../ui/index.ts';
import { iconNamed } from '../rendering/icons.ts';
import type { WidgetScope } from '../rendering/widget-scope.ts';
import { textOf } from '../display-text.ts';

export async function itemValue(
  { context }: WidgetScope<unknown>,
  getter: AppFunction | undefined,
  item: Entity,
): Promise<Value> {
  return getter ? context.call(getter, [item].slice(0, getter.parameters.length)) : null;
}

export async function itemText(
  scope: WidgetScope<unknown>,
  getter: AppFunction | undefined,
  item: Entity,
  name = getter?.name,
): Promise<string> {
  return getter?.returns
    ? textOf(scope.context, await itemValue(scope, getter, item), getter.returns, name)
    : '';
}

/** The function gives a blob, or the name of an image. */
export async function itemIcon(
  scope: WidgetScope<unknown>,
  getter: AppFunction | undefined,
  item: Entity,
): Promise<IconSource | undefined> {
  const icon = await itemValue(scope, getter, item);
  if (icon instanceof Blob) return { url: scope.file(icon) };
  return typeof icon === 'string' ? iconNamed(scope.context, icon) : undefined;
}
