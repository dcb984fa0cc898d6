import type { Gallery } from '../../../model/index.ts';
import { Blob, Entity } from '../../../runtime/index.ts';
import { Card, classes, EmptyState, Icon, Notice } from '../../ui/index.ts';
import { isRestricted, rootOf, shownAt, shownFrom } from '../bindings.ts';
import type { WidgetScope } from '../rendering/widget-scope.ts';
import type { WidgetKind } from '../widget.ts';
import { textOf } from '../display-text.ts';
import { currentPage, refreshTimer, turnPage } from './pagination.tsx';

/** Offers the objects as choices. The bound one stays a choice on every page. */
async function offerChoice(
  { binding, object }: Gallery,
  scope: WidgetScope<number>,
  objects: readonly Entity[],
) {
  if (!binding || (await isRestricted(scope.context, binding))) return undefined;
  const root = await rootOf(scope.context, binding);
  const bound = await shownFrom(scope.context, binding, root);
  const current = bound instanceof Entity ? [bound] : [];
  const values = new Map([...current, ...objects].map((each) => [each.id, each]));
  const type = { kind: 'object', name: object } as const;
  const { control, show, error } = scope.input(root, { type, values });
  return {
    error,
    chosen: show(current[0]?.id ?? '', (typed) => values.has(typed)),
    radio: { name: control.name, form: control.form },
  };
}

export const gallery: WidgetKind<Gallery, number> = {
  standsAlone: true,
  update: turnPage,

  async describe({ description }, context, picture) {
    if (picture === null) return '';
    if (!description) return undefined;
    const [caption = null] = await shownAt(context, [picture], description.steps);
    return textOf(context, caption, description.type) || undefined;
  },

  async render(widget, scope) {
    const { context, translate } = scope;
    const { description } = widget;
    const title = scope.label(widget.title);
    const { objects, pager } = await currentPage(widget, scope, 9);
    const images = await shownAt(context, objects, widget.image.steps);
    const captions = description
      ? (await shownAt(context, objects, description.steps)).map((value) =>
          textOf(context, value, description.type),
        )
      : [];
    const choice = await offerChoice(widget, scope, objects);

    const pictures = objects.map(({ id }, index) => {
      const image = images[index];
      const caption = captions[index] ?? '';
      const name = caption || translate('gallery.picture', { number: String(index + 1) });
      const url = image instanceof Blob ? scope.file(image) : undefined;
      return (
        <li class="gallery-item">
          {url === undefined ? (
            <span class="gallery-image">
              <Icon source="empty" />
            </span>
          ) : (
            <a class="gallery-image" href={url} target="_blank" hx-boost="false">
              <img src={url} alt={translate('gallery.open', { name })} loading="lazy" />
            </a>
          )}
          {choice ? (
            <label class="gallery-caption">
              <input type="radio" {...choice.radio} value={id} checked={id === choice.chosen} />
              {name}
            </label>
          ) : (
            caption && <p class="gallery-caption">{caption}</p>
          )}
        </li>
      );
    });
    const isElsewhere = choice?.chosen && !objects.some(({ id }) => id === choice.chosen);
    return (
      <Card flush title={title}>
        {choice?.error && <Notice tone="error">{choice.error}</Notice>}
        {pictures.length === 0 ? (
          <EmptyState title={translate('list.empty')} />
        ) : (
          <ul
            class={classes('gallery', widget.carousel && 'gallery-carousel')}
            aria-label={title ?? translate('gallery.name')}
            tabindex={widget.carousel ? 0 : undefined}
          >
            {pictures}
          </ul>
        )}
        {isElsewhere && (
          <input type="radio" hidden checked {...choice.radio} value={choice.chosen} />
        )}
        {pager}
        {refreshTimer(widget, scope)}
      </Card>
    );
  },
};
