/** A map's search. It reads the texts that the app's functions give, so the database cannot do it. */
import type { VNode } from 'preact';
import { everything, type MapWidget } from '../../../model/index.ts';
import { type Entity, listOf } from '../../../runtime/index.ts';
import { writeBinding } from '../bindings.ts';
import { pageLimits } from '../limits.ts';
import { collectionOf, matching, pageOf, unsorted } from '../rendering/collection-queries.ts';
import { Form } from '../rendering/form.tsx';
import { tokenField, type WidgetScope } from '../rendering/widget-scope.ts';
import type { WidgetEvent } from '../widget.ts';
import { itemText } from './item-values.ts';
import { SearchBox } from './search-box.tsx';

/** A map's whole state is the text of its search. */
export type MapScope = WidgetScope<string>;

const searchField = 'search';

export function readSearch(_widget: unknown, before: string | undefined, { fields }: WidgetEvent) {
  return fields.get(searchField)?.trim().slice(0, pageLimits.searchLength) ?? before;
}

export interface Places {
  readonly objects: readonly Entity[];
  /** Present if there were more objects than could be shown or searched. */
  readonly cut?: { readonly shown: number; readonly total: number };
}

/** The objects that get a marker. It also sets the map's `filterDestination`. */
export async function placesOf(
  widget: MapWidget,
  scope: MapScope,
  search: string,
): Promise<Places> {
  const { context } = scope;
  const { mapMarkers, labelsSearchedInMemory } = pageLimits;
  const all = await collectionOf(context, widget);
  const pageSize = search ? labelsSearchedInMemory : mapMarkers;
  const { objects, total } = await pageOf(context, all, unsorted, { page: 1, pageSize });
  const found = search ? await containing(widget, scope, objects, search) : objects;
  if (widget.filterDestination) {
    const passing = search
      ? listOf(all.shape, [...found])
      : await matching(context, all, everything);
    await writeBinding(context, widget.filterDestination, passing, widget);
  }
  const shown = found.slice(0, mapMarkers);
  const unread = total - objects.length;
  const isWhole = unread === 0 && shown.length === found.length;
  const cut = { shown: shown.length, total: found.length + unread };
  return { objects: shown, cut: isWhole ? undefined : cut };
}

async function containing(
  { markerTitle, markerDesc }: MapWidget,
  scope: MapScope,
  objects: readonly Entity[],
  search: string,
): Promise<Entity[]> {
  const words = search.toLowerCase().split(/\s+/);
  const found: Entity[] = [];
  for (const item of objects) {
    const texts = [
      await itemText(scope, markerTitle, item),
      await itemText(scope, markerDesc, item),
    ];
    const text = texts.join(' ').toLowerCase();
    if (words.every((word) => text.includes(word))) found.push(item);
    if (--scope.context.fuel < 0) await scope.context.yieldIfDue();
  }
  return found;
}

export function searchBox(scope: MapScope, search: string): VNode {
  const { rendering } = scope;
  return (
    <div class="table-toolbar">
      <Form rendering={rendering} class="table-search">
        <input
          type="hidden"
          name={tokenField}
          value={scope.update(undefined, [searchField]).value}
        />
        <SearchBox
          scope={scope}
          name={searchField}
          value={search}
          maxlength={pageLimits.searchLength}
        />
      </Form>
    </div>
  );
}
