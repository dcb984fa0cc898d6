/** What the widgets that show a collection a page at a time have in common. */
import type { ComponentChildren, VNode } from 'preact';
import type { ObjectSource } from '../../../model/index.ts';
import { Pager } from '../../ui/index.ts';
import {
  collectionOf,
  type Page,
  pageOf,
  type Sort,
  unsorted,
} from '../rendering/collection-queries.ts';
import type { WidgetScope } from '../rendering/widget-scope.ts';
import type { Data } from '../state/offers.ts';
import type { WidgetEvent } from '../widget.ts';

/** Such a widget's whole state is the number of its page. */
export function turnPage(
  _widget: unknown,
  page: number | undefined,
  { data }: WidgetEvent,
): number | undefined {
  return typeof data === 'number' ? data : page;
}

/** The offers are made now: by the time that the component is drawn, the page has been saved. */
export function offerPager(
  scope: WidgetScope<unknown>,
  paging: Omit<Page, 'objects'>,
  dataFor: (page: number) => Data,
  children?: ComponentChildren,
): VNode {
  const { page, pageSize, total } = paging;
  const targets = [1, page - 1, page + 1, Math.ceil(total / pageSize)];
  const presses = new Map(targets.map((target) => [target, scope.update(dataFor(target))]));
  return (
    <Pager
      {...paging}
      goTo={(target, control) => ({ ...presses.get(target), id: `${scope.elementId}-${control}` })}
    >
      {children}
    </Pager>
  );
}

/** Arriving always starts at page 1, since the source may now be another's. */
export async function currentPage(
  source: ObjectSource,
  scope: WidgetScope<number>,
  pageSize: number,
  sort: Sort = unsorted,
) {
  const { context } = scope;
  const wanted = { page: scope.arrived ? 1 : (scope.state ?? 1), pageSize };
  const { objects, ...paging } = await pageOf(
    context,
    await collectionOf(context, source),
    sort,
    wanted,
  );
  scope.state = paging.page;
  const pager = paging.total > pageSize && offerPager(scope, paging, (page) => page);
  return { objects, pager };
}

export function refreshTimer(
  { refreshIntervalSeconds }: { readonly refreshIntervalSeconds?: number },
  scope: WidgetScope<unknown>,
): ComponentChildren {
  return (
    refreshIntervalSeconds !== undefined && (
      <span hidden {...scope.refreshAfter(refreshIntervalSeconds)} />
    )
  );
}
