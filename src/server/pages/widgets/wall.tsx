import type { VNode } from 'preact';
import type { Wall } from '../../../model/index.ts';
import type { Entity } from '../../../runtime/index.ts';
import { Button, Card, EmptyState, TextArea, Tile } from '../../ui/index.ts';
import { callAction } from '../actions/navigation.ts';
import { actionButtons, showActions, type ShownAction } from '../rendering/actions.tsx';
import { Form } from '../rendering/form.tsx';
import { isComparable } from '../rendering/collection-queries.ts';
import type { WidgetScope } from '../rendering/widget-scope.ts';
import type { WidgetKind } from '../widget.ts';
import { itemIcon, itemText } from './item-values.ts';
import { currentPage, refreshTimer, turnPage } from './pagination.tsx';

const commentField = 'comment';

async function entry(
  wall: Wall,
  scope: WidgetScope<number>,
  item: Entity,
  actions: readonly ShownAction[],
): Promise<VNode> {
  const title = await itemText(scope, wall.itemTitle, item);
  const text = await itemText(scope, wall.itemText, item);
  const owner = await itemText(scope, wall.itemOwner, item);
  const time = await itemText(scope, wall.itemTime, item);
  const place = [
    await itemText(scope, wall.itemLatitude, item, 'latitude'),
    await itemText(scope, wall.itemLongitude, item, 'longitude'),
  ];
  const details = [owner, time, place.every(Boolean) && place.join(', ')].filter(Boolean);
  return (
    <li class="wall-item">
      <Tile icon={await itemIcon(scope, wall.itemIcon, item)} name={owner || title} />
      <div class="wall-body">
        {title && <strong>{title}</strong>}
        {details.length > 0 && <p class="wall-details">{details.join(' · ')}</p>}
        {text && <p class="wall-text">{text}</p>}
        {actions.length > 0 && (
          <div class="button-row">
            {actionButtons(scope, actions, wall.actionGroup, { item, small: true })}
          </div>
        )}
      </div>
    </li>
  );
}

/** A timed refresh leaves the box as it is, with whatever has been typed in it. */
function commentBox({ buttonLabel }: Wall, scope: WidgetScope<number>): VNode {
  const { translate, elementId, rendering } = scope;
  return (
    <Form rendering={rendering} class="wall-comment" withInputs>
      <div id={`${elementId}-draft-${rendering.pageId}`} hx-preserve>
        <TextArea
          id={`${elementId}-comment`}
          name={commentField}
          label={translate('wall.comment')}
          rows={2}
        />
      </div>
      <Button tone="primary" {...scope.press({ fields: [commentField] })}>
        {scope.label(buttonLabel) ?? translate('wall.send')}
      </Button>
    </Form>
  );
}

export const wall: WidgetKind<Wall, number> = {
  standsAlone: true,
  update: turnPage,

  async render(widget, scope) {
    const { defaultSort } = widget;
    // The newest come first.
    const sort = {
      paths: defaultSort && isComparable(scope.context, defaultSort) ? [defaultSort] : [],
      descending: true,
    };
    const { objects, pager } = await currentPage(widget, scope, 20, sort);
    const actions = await showActions(scope, widget.itemActions);
    const entries: VNode[] = [];
    for (const item of objects) entries.push(await entry(widget, scope, item, actions));
    return (
      <Card flush title={scope.label(widget.title)}>
        {widget.commentHandler && commentBox(widget, scope)}
        {entries.length > 0 ? (
          <ul class="wall">{entries}</ul>
        ) : (
          <EmptyState title={scope.translate('list.empty')} />
        )}
        {pager}
        {refreshTimer(widget, scope)}
      </Card>
    );
  },

  async press({ commentHandler }, { context, fields }) {
    const comment = fields.get(commentField)?.trim();
    return commentHandler && comment ? callAction(context, commentHandler, [comment]) : undefined;
  },
};
