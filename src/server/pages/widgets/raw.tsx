/**
 * Tabs and sub-menus that the app describes in JSON. Members that are missing or of the wrong type
 * are ignored.
 */
import type { Raw } from '../../../model/index.ts';
import { type JsonValue, parseJson, writeJson } from '../../../runtime/index.ts';
import { classes, Menu, type MenuEntry, type Press, Tabs } from '../../ui/index.ts';
import { callAction } from '../actions/navigation.ts';
import { shownBinding } from '../bindings.ts';
import { iconNamed } from '../rendering/icons.ts';
import type { WidgetScope } from '../rendering/widget-scope.ts';
import type { WidgetKind } from '../widget.ts';
import { refreshTimer } from './pagination.tsx';

const member = (json: JsonValue, key: string): JsonValue =>
  json instanceof Map ? (json.get(key) ?? null) : null;

/** An id of `2` and one of `"2"` are the same, and so are `2` and `2.0`. */
function plainText(json: JsonValue): string {
  if (json === null) return '';
  return typeof json === 'string' ? json : writeJson(json).replace(/\.0+$/, '');
}

type RawEntry = MenuEntry & { readonly press: Press };

async function entriesOf(
  widget: Raw,
  scope: WidgetScope,
  items: JsonValue,
  active: string,
  depth: number,
) {
  const entries: RawEntry[] = [];
  for (const item of Array.isArray(items) ? items : []) {
    const id = member(item, 'id');
    const icon = member(item, 'icon');
    const children =
      depth > 1
        ? await entriesOf(widget, scope, member(item, 'subMenuItems'), active, depth - 1)
        : [];
    entries.push({
      label: plainText(member(item, 'label')),
      icon: typeof icon === 'string' ? await iconNamed(scope.context, icon) : undefined,
      current: id !== null && plainText(id) === active,
      press:
        children.length > 0
          ? {}
          : scope.press({ data: writeJson(id), binds: widget.submit || undefined }),
      children,
    });
  }
  return entries;
}

export const raw: WidgetKind<Raw> = {
  standsAlone: true,

  async render(widget, scope) {
    const { type, content: binding } = widget;
    const content = binding ? ((await shownBinding(scope.context, binding)) as JsonValue) : null;
    const setting = (key: string) => plainText(member(content, key));
    const items = member(content, 'items');
    const label = scope.translate('view.sections');
    if (type === 'LayoutSubMenu') {
      return (
        <nav class="card section-menu" aria-label={label}>
          <Menu entries={await entriesOf(widget, scope, items, setting('activeId'), 2)} />
          {refreshTimer(widget, scope)}
        </nav>
      );
    }
    const look = classes(
      setting('alignment') === 'center' && 'tabs-centred',
      setting('alignment') === 'right' && 'tabs-at-end',
      setting('direction') === 'vertical' && 'tabs-vertical',
      setting('stacked') === 'true' && 'tabs-stacked',
    );
    return (
      <div class={look}>
        <Tabs label={label} tabs={await entriesOf(widget, scope, items, setting('activeTab'), 1)} />
        {refreshTimer(widget, scope)}
      </div>
    );
  },

  async press(widget, { context, data }) {
    const chosen = new Map([['id', parseJson(data as string)]]);
    return widget.function && callAction(context, widget.function, [chosen]);
  },
};
