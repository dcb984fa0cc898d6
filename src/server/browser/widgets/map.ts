/** Draws a list of places as a map. Without tiles the markers stand on a plain grid. */
import L from 'leaflet';
import 'leaflet/dist/leaflet.css';
import { type MarkerCluster, MarkerClusterGroup } from 'leaflet.markercluster';
import type { MapOptions } from '../map-options.ts';
import type { WidgetScript } from '../widget-scripts.ts';

const views = new Map<string, { centre: L.LatLng; zoom: number }>();

function element(className: string, ...content: (Node | string)[]): HTMLElement {
  const created = Object.assign(document.createElement('span'), { className });
  created.append(...content);
  return created;
}

/** Leaflet stacks markers by their height in pixels, so each step of priority must outweigh that. */
function markersOf(places: readonly HTMLElement[]): L.Marker[] {
  const priorityOf = ({ dataset }: HTMLElement) => Number(dataset.priority ?? 0);
  const levels = [...new Set(places.map(priorityOf))].sort((a, b) => a - b);
  return places.map((place) =>
    markerOf(place).setZIndexOffset(levels.indexOf(priorityOf(place)) * 1000),
  );
}

function markerOf(place: HTMLElement): L.Marker {
  const { latitude, longitude, title = '', animation = '' } = place.dataset;
  const picture = place.querySelector(':scope > .icon');
  const html = element(
    `map-marker ${picture ? '' : 'map-pin'} map-${animation.toLowerCase()}`,
    picture ?? '',
  );
  html.append(element('visually-hidden', title));
  const icon = L.divIcon({
    html,
    className: '',
    iconSize: [32, 36],
    iconAnchor: [16, 36],
    popupAnchor: [0, -32],
  });
  const marker = L.marker([Number(latitude), Number(longitude)], { icon, title });
  return marker.bindPopup(place.querySelector<HTMLElement>('.map-place') ?? '');
}

function clusterIcon(cluster: MarkerCluster): L.DivIcon {
  const html = element('map-cluster', String(cluster.getChildCount()));
  return L.divIcon({ html, className: '', iconSize: [40, 40] });
}

/**
 * Stops a wheel event from reaching the map, unless Ctrl or Command is held. A pinch on a trackpad
 * arrives as if Ctrl were held.
 */
function keepPlainWheel(event: WheelEvent): void {
  if (!event.ctrlKey && !event.metaKey) event.stopImmediatePropagation();
}

function createMap(canvas: HTMLElement, options: MapOptions): L.Map {
  const { gestures, tileUrl, attribution } = options;
  const moves = gestures !== 'none';
  // Unless it is greedy, the wheel and a single finger still scroll the page.
  const isGreedy = gestures === 'greedy';
  const map = L.map(canvas, {
    maxZoom: 19,
    zoomControl: false,
    attributionControl: false,
    dragging: moves && (isGreedy || !L.Browser.mobile),
    scrollWheelZoom: moves,
    touchZoom: moves,
    doubleClickZoom: moves,
    boxZoom: moves,
  });
  if (!isGreedy) canvas.addEventListener('wheel', keepPlainWheel, { capture: true, passive: true });
  // Leaflet takes these as HTML.
  const escaped = (text: string) => element('', text).innerHTML;
  L.control.zoom({ zoomInTitle: options.zoomIn, zoomOutTitle: options.zoomOut }).addTo(map);
  if (tileUrl) L.tileLayer(tileUrl, { maxZoom: 19, referrerPolicy: 'strict-origin' }).addTo(map);
  if (tileUrl && attribution) L.control.attribution({ prefix: escaped(attribution) }).addTo(map);
  return map;
}

function chooseLocations(map: L.Map, form: HTMLFormElement): void {
  const spot = L.circleMarker([0, 0], { radius: 8, className: 'map-spot', interactive: false });
  map.on('click contextmenu', (event) => {
    const { latlng } = event as L.LeafletMouseEvent;
    const { lat: latitude, lng: longitude } = latlng.wrap();
    spot.setLatLng(latlng).addTo(map);
    for (const [name, value] of Object.entries({ latitude, longitude })) {
      (form.elements.namedItem(name) as HTMLInputElement).value = value.toFixed(6);
    }
  });
}

/** Until the user takes over, it does so again when the window changes, as when a phone is turned. */
function showAll(map: L.Map, markers: L.Marker[], { maxDefaultZoom }: MapOptions): void {
  const fit = () => {
    if (markers.length === 0) map.fitWorld({ animate: false });
    else
      map.fitBounds(L.featureGroup(markers).getBounds(), {
        maxZoom: maxDefaultZoom,
        padding: [48, 48],
        animate: false,
      });
  };
  fit();
  map.on('resize', fit);
  for (const gesture of ['pointerdown', 'keydown', 'wheel'])
    map.getContainer().addEventListener(gesture, () => map.off('resize', fit), { passive: true });
}

const start: WidgetScript = (root) => {
  const options = JSON.parse(root.dataset.options ?? '') as MapOptions;
  const canvas = root.querySelector<HTMLElement>('.map-canvas');
  const places = root.querySelector<HTMLElement>('.map-places');
  if (!canvas || !places) return undefined;
  // A percentage of a parent with no height of its own would be nothing.
  canvas.style.height = options.height?.replace('%', 'vh') ?? `${options.size ?? 60}vh`;
  const hadFocus = places.contains(document.activeElement);
  [canvas.hidden, places.hidden] = [false, true];

  const map = createMap(canvas, options);
  if (hadFocus) canvas.focus({ preventScroll: true });
  const markers = markersOf([...places.querySelectorAll<HTMLElement>(':scope > li')]);
  const remembered = views.get(options.memory);
  if (remembered) map.setView(remembered.centre, remembered.zoom);
  else showAll(map, markers, options);

  // The plug-in's declarations are written for Leaflet 2, and do not show that it is a layer group.
  const layer = options.clusters
    ? (new MarkerClusterGroup({
        iconCreateFunction: clusterIcon,
        showCoverageOnHover: false,
      }) as unknown as L.LayerGroup)
    : L.layerGroup();
  for (const marker of markers) layer.addLayer(marker);
  layer.addTo(map);
  map.on('moveend', () =>
    views.set(options.memory, { centre: map.getCenter(), zoom: map.getZoom() }),
  );
  const form = root.querySelector('form');
  if (form) chooseLocations(map, form);
  return () => void map.remove();
};

export default start;
