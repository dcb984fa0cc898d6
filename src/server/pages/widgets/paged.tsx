/** What the widgets that show a collection a page at a time have in common. */
import type { ComponentChildren } from 'preact';
import type { ObjectSource } from '../../../model/index.ts';
import { Pager } from '../../ui/index.ts';
import { collectionOf, pageOf, type Sort, unsorted } from '../showing/listing.ts';
import type { Scope } from '../showing/scope.ts';
import type { WidgetEvent } from '../widget.ts';

/** Such a widget's whole state is the number of its page. */
export function turnPage(_widget: unknown, page: number | undefined, { data }: WidgetEvent): number | undefined {
  return typeof data === 'number' ? data : page;
}

export async function currentPage(source: ObjectSource, scope: Scope<number>, pageSize: number, sort: Sort = unsorted) {
  const { x } = scope;
  const wanted = { page: scope.state ?? 1, pageSize };
  const { objects, ...paging } = await pageOf(x, await collectionOf(x, source), sort, wanted);
  const pager = paging.total > pageSize && (
    <Pager {...paging} goTo={(page, control) => ({ ...scope.update(page), id: `${scope.elementId}-${control}` })} />
  );
  return { objects, pager };
}

export function refreshTimer(
  { refreshIntervalSeconds }: { readonly refreshIntervalSeconds?: number },
  scope: Scope<unknown>,
): ComponentChildren {
  return refreshIntervalSeconds !== undefined && <span hidden {...scope.refreshAfter(refreshIntervalSeconds)} />;
}
