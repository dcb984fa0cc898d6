/** The map is a list of places, which browser/widgets/map.ts turns into markers. */
import type { ComponentChildren, VNode } from 'preact';
import type { MapWidget } from '../../../model/index.ts';
import {
  assign,
  Blob,
  type Collection,
  entitiesIn,
  Entity,
  readAttribute,
  type Value,
} from '../../../runtime/index.ts';
import type { MapOptions } from '../../browser/map-options.ts';
import { ButtonRow, Card, Icon, type IconSource, TextField, widgetScript } from '../../ui/index.ts';
import { performAction } from '../actions/navigation.ts';
import { imageUrl } from '../urls.ts';
import { isVisible, shownAt, shownBinding } from '../bindings.ts';
import { actionButton, actionButtons, showActions } from '../rendering/actions.tsx';
import { Form } from '../rendering/form.tsx';
import type { WidgetKind } from '../widget.ts';
import { pageTranslator } from '../display-text.ts';
import { itemIcon, itemText, itemValue } from './item-values.ts';
import { type MapScope, placesOf, readSearch, searchBox } from './map-search.tsx';
import { refreshTimer } from './pagination.tsx';

const axes = { latitude: 90, longitude: 180 } as const;

type Axis = keyof typeof axes;

function coordinate(value: Value | undefined, axis: Axis): number | undefined {
  const isGiven =
    typeof value === 'string'
      ? value.trim() !== ''
      : typeof value === 'number' || typeof value === 'bigint';
  return isGiven && Math.abs(Number(value)) <= axes[axis] ? Number(value) : undefined;
}

/** An object without a valid position has no marker. */
async function markers(
  widget: MapWidget,
  scope: MapScope,
  objects: readonly Entity[],
): Promise<VNode[]> {
  const { context, translate } = scope;
  const latitudes = await shownAt(context, objects, widget.latitude.steps);
  const longitudes = await shownAt(context, objects, widget.longitude.steps);
  const actions = await showActions(scope, widget.markerActions);
  const group = { ...widget.actionGroup, display: widget.actionGroup.display ?? 'open' };
  const list: VNode[] = [];
  for (const [index, item] of objects.entries()) {
    const latitude = coordinate(latitudes[index], 'latitude');
    const longitude = coordinate(longitudes[index], 'longitude');
    if (latitude === undefined || longitude === undefined) continue;
    const title =
      (await itemText(scope, widget.markerTitle, item)) ||
      translate('map.marker', { number: String(index + 1) });
    const description = await itemText(scope, widget.markerDesc, item);
    const icon = await itemIcon(scope, widget.markerIcon, item);
    const animation = await itemValue(scope, widget.markerAnimation, item);
    const priority = Number(await itemValue(scope, widget.markerPriority, item));
    list.push(
      <li
        data-latitude={latitude}
        data-longitude={longitude}
        data-title={title}
        data-priority={priority || undefined}
        data-animation={typeof animation === 'string' ? animation : undefined}
      >
        {icon && <Icon source={icon} />}
        <div class="map-place">
          <strong>{title}</strong>
          {description && <p>{description}</p>}
          {actions.length > 0 && (
            <ButtonRow>{actionButtons(scope, actions, group, { item, small: true })}</ButtonRow>
          )}
        </div>
      </li>,
    );
  }
  return list;
}

async function legend(widget: MapWidget, scope: MapScope): Promise<ComponentChildren> {
  const { context } = scope;
  const keys: { label: Value | undefined; icon: IconSource | undefined }[] = [];
  for (const key of widget.legendKeys) {
    if (await isVisible(context, key))
      keys.push({
        label: scope.label(key.label),
        icon: key.icon === undefined ? undefined : { url: imageUrl(key.icon) },
      });
  }
  const given =
    widget.legend && ((await shownBinding(context, widget.legend)) as Collection | null);
  for (const key of given ? await entitiesIn(context, given) : []) {
    const icon = readAttribute(key, 'icon');
    keys.push({
      label: readAttribute(key, 'label'),
      icon: icon instanceof Blob ? { url: scope.file(icon) } : undefined,
    });
  }
  if (keys.length === 0) return undefined;
  return (
    <ul
      class={`map-legend map-legend-${widget.legendPosition}`}
      aria-label={scope.translate('map.legend')}
    >
      {keys.map(({ label, icon }) => (
        <li>
          {icon && <Icon source={icon} />}
          {typeof label === 'string' && label}
        </li>
      ))}
    </ul>
  );
}

/** A click on the map fills in the fields, and they can also be typed in. */
async function locationForm(widget: MapWidget, scope: MapScope): Promise<ComponentChildren> {
  const { translate, elementId } = scope;
  const actions = await showActions(scope, widget.locationActions);
  if (actions.length === 0) return undefined;
  const fields = Object.keys(axes) as Axis[];
  const press = ({ id, confirm }: (typeof widget.locationActions)[number]) =>
    scope.press({
      data: id,
      fields,
      confirm: confirm && { title: scope.label(confirm.subject), body: scope.label(confirm.body) },
    });
  return (
    <Form rendering={scope.rendering} class="map-location" withInputs>
      <p class="map-location-title">
        <strong>{scope.label(widget.locationActionTitle)}</strong>{' '}
        <span class="muted">{translate('map.choose')}</span>
      </p>
      {fields.map((axis) => (
        <TextField
          id={`${elementId}-${axis}`}
          name={axis}
          label={translate(`map.${axis}`)}
          autocomplete="off"
        />
      ))}
      <ButtonRow>{actions.map((shown) => actionButton(shown, press(shown.action)))}</ButtonRow>
    </Form>
  );
}

export const map: WidgetKind<MapWidget, string> = {
  standsAlone: true,
  update: readSearch,

  async render(widget, scope) {
    const { translate, rendering } = scope;
    const title = scope.label(widget.title);
    if (scope.arrived) scope.state = undefined;
    const search = (widget.allowSearch ? scope.state : undefined) ?? '';
    const { objects, cut } = await placesOf(widget, scope, search);
    const options: MapOptions = {
      ...rendering.map,
      maxDefaultZoom: widget.maxDefaultZoom ?? 14,
      size: widget.size,
      height: widget.height,
      clusters: widget.markerClustering,
      gestures: widget.gestureHandling,
      memory: [widget.id, widget.maintainState ? '' : rendering.pageId, search].join(' '),
      zoomIn: translate('map.zoom_in'),
      zoomOut: translate('map.zoom_out'),
    };
    const places = await markers(widget, scope, objects);
    return (
      <Card flush title={title}>
        {widget.allowSearch && searchBox(scope, search)}
        <div class="map" data-options={JSON.stringify(options)} {...widgetScript('map')}>
          <div class="map-frame">
            <div
              class="map-canvas"
              role="group"
              aria-label={title ?? translate('map.name')}
              hidden
            />
            {await legend(widget, scope)}
          </div>
          <ul class="map-places">{places}</ul>
          {places.length === 0 && <p class="map-note muted">{translate('map.empty')}</p>}
          {cut && (
            <p class="map-note muted">
              {translate('map.too_many', { shown: String(cut.shown), total: String(cut.total) })}
            </p>
          )}
          {rendering.map.tileUrl === undefined && !scope.context.runtime.production && (
            <p class="map-hint">
              This map has no background. To give it one, set <code>map.tileUrl</code> in{' '}
              <code>helium.json</code>. Users in production do not see this note.
            </p>
          )}
          {await locationForm(widget, scope)}
        </div>
        {refreshTimer(widget, scope)}
      </Card>
    );
  },

  async press({ locationActions }, { context, data, fields }) {
    const action = locationActions.find(({ id }) => id === data);
    const location = new Entity(context.runtime.shapes.get('MezMapLocation'));
    for (const axis of Object.keys(axes) as Axis[]) {
      const value = coordinate(fields.get(axis)?.replace(',', '.'), axis);
      if (value === undefined) {
        context.alerts.push({
          level: 'warning',
          text: pageTranslator(context)('map.bad_location'),
        });
        return undefined;
      }
      assign(context, location, location.shape.field(axis).slot, value);
    }
    return action && performAction(context, action, location);
  },
};
