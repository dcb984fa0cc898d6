import { gestureHandlings, legendPositions, sortDirections } from '../collection-widgets.ts';
import {
  actionAttributes,
  actionChildren,
  actionGroupAttributes,
  gridAttributes,
  refreshAttributes,
  visibility,
  withoutEffect,
} from './groups.ts';
import {
  choice,
  element,
  type ElementRule,
  type Expectation,
  flag,
  integer,
  key,
  lenient,
  many,
  one,
  path,
  required,
  text,
  textElement,
} from './rules.ts';

const switches = ['enabled', 'disabled'];

function collection(
  summary: string,
  attributes: ElementRule['attributes'],
  children: ElementRule['children'],
): ElementRule {
  return element(
    summary,
    {
      title: key('Its heading.'),
      ...attributes,
      ...refreshAttributes,
      ...gridAttributes,
    },
    { collectionSource: { gives: 'objects', required: true }, ...children, ...visibility },
  );
}

/** The widgets that show a collection of objects. */
export const collectionWidgets: Record<string, ElementRule> = {
  table: collection(
    'A row for each object, with paging, sorting, search and CSV export.',
    {
      defaultSortColumn: integer('The column that it is first sorted by, counting from 0.', 0),
      defaultSort: lenient(path('shown', 'What it is first sorted by, if no column is given.')),
      defaultSortDirection: choice(sortDirections, 'The first order; `ascending` unless given.'),
      defaultMaxRows: integer('Rows to a page at first; 10 unless given.', 1, 1000),
      csvExport: choice(switches, 'Whether it can be downloaded; `enabled` unless given.'),
      csvColumnHeader: flag('Whether the download has headings; `true` unless given.'),
      resetFilters: flag('Forgets the filters whenever the view is loaded.'),
      searchRowLimit: integer('With more rows than this, there is no search.', 0),
      ...actionGroupAttributes,
    },
    {
      column: many,
      rowAction: many,
      cellAction: many,
      searchEnabled: { gives: 'bool' },
      filterDestination: { gives: 'items', written: true },
    },
  ),
  filebrowser: collection(
    "Lists the objects' files, to download.",
    { dataAttribute: required(path('blob', 'The file.')), ...actionGroupAttributes },
    { rowAction: many },
  ),
  gallery: collection(
    "Shows the objects' pictures, nine to a page. The binding is the one selected.",
    {
      imageAttribute: required(path('blob', 'The picture.')),
      descriptionAttribute: path('shown', 'Its caption.'),
      carousel: flag('Shows one picture at a time.'),
      ...withoutEffect(...Object.keys(actionGroupAttributes)),
    },
    { binding: { gives: 'item', written: true } },
  ),
  wall: collection(
    'Shows the objects as a feed.',
    {
      defaultSort: lenient(path('shown', 'What it is sorted by.')),
      commentHandler: { kind: 'function', takes: 'string', summary: 'Receives a comment.' },
      buttonLabel: key('The text on the button that posts a comment.'),
      commentAttribute: text('Has no effect.'),
      ...actionGroupAttributes,
    },
    {
      itemTitle: one,
      itemText: one,
      itemOwner: one,
      itemTime: one,
      itemIcon: one,
      itemLatitude: one,
      itemLongitude: one,
      itemAction: many,
    },
  ),
  map: collection(
    'Shows the objects as markers. It needs a latitude and a longitude, under either name.',
    {
      lat: path('coordinate', 'The latitude.'),
      long: path('coordinate', 'The longitude.'),
      latitudeAttribute: path('coordinate', 'The same as `lat`.'),
      longituteAttribute: path('coordinate', 'The same as `long`, and spelt so in Helium.'),
      maxDefaultZoom: integer('How far it zooms in by itself.', 0, 22),
      size: {
        kind: 'percentage',
        least: 30,
        most: 100,
        words: { small: 40, medium: 60, large: 80, default: 60 },
        summary: "Its share of the window's height.",
      },
      height: lenient({ kind: 'length', summary: 'Its height; a bare number is in pixels.' }),
      markerClustering: choice(switches, 'Joins close markers; `disabled` unless given.'),
      legendPosition: choice(legendPositions, 'Where the legend is; `right-center` unless given.'),
      gestureHandling: choice(gestureHandlings, 'How it is panned and zoomed.'),
      maintainState: flag('Keeps its position and zoom during a session.'),
      locationActionTitle: key('The title above the location actions.'),
      allowSearch: flag("Offers a search of the markers' titles and descriptions."),
      ...actionGroupAttributes,
    },
    {
      markerTitle: one,
      markerDesc: one,
      markerIcon: one,
      markerAnimation: one,
      markerPriority: one,
      markerAction: many,
      locationAction: many,
      legendKey: many,
      legend: { gives: 'legend' },
      filterDestination: { gives: 'items', written: true },
    },
  ),
};

function itemAction(summary: string): ElementRule {
  return element(
    summary,
    {
      ...actionAttributes,
      action: {
        kind: 'function',
        takes: 'item',
        mayIgnore: true,
        gives: 'destination',
        summary: 'The function that it calls, once the binding is set.',
      },
      submit: flag("Validates and binds the view's inputs first."),
    },
    {
      binding: { gives: 'item', written: true },
      field: { gives: 'string', written: true },
      ...actionChildren,
    },
  );
}

function ofItem(gives: Expectation, summary: string): ElementRule {
  return element(summary, {
    value: { kind: 'function', takes: 'item', gives, summary: 'The function that gives it.' },
  });
}

/** What those widgets are made of. */
export const collectionChildren: Record<string, ElementRule> = {
  column: element(
    'A column of a table.',
    {
      heading: key('Its heading.'),
      csvIgnore: flag('Leaves it out of the download.'),
      allowMarkdown: flag('Reads its text as Markdown.'),
    },
    { attributeName: many, cellAction: many, ...visibility },
  ),
  attributeName: textElement(path('shown', 'What a column shows. Several are joined by a space.')),
  rowAction: itemAction('An action on each row.'),
  cellAction: itemAction(
    "Makes a column's cells into actions. On a table, its label is the heading of the column.",
  ),
  itemTitle: ofItem('shown', "The title of a wall's item."),
  itemText: ofItem('shown', "The text of a wall's item."),
  itemOwner: ofItem('shown', "Whose a wall's item is."),
  itemTime: ofItem('shown', "The time of a wall's item."),
  itemIcon: ofItem('picture', "The icon of a wall's item."),
  itemLatitude: ofItem('coordinate', "The latitude of a wall's item."),
  itemLongitude: ofItem('coordinate', "The longitude of a wall's item."),
  itemAction: itemAction('An action on each item of a wall.'),
  markerTitle: ofItem('shown', "A marker's title."),
  markerDesc: ofItem('shown', "A marker's description."),
  markerIcon: ofItem('picture', "A marker's icon."),
  markerAnimation: ofItem('animation', 'How a marker moves.'),
  markerPriority: ofItem('shown', 'A number. Where markers overlap, the greatest is on top.'),
  markerAction: itemAction('An action on each marker.'),
  locationAction: itemAction('An action on any point of a map. Its item is a `MezMapLocation`.'),
  legendKey: element(
    "An entry in a map's legend.",
    { label: key('Its text.'), icon: { kind: 'image', summary: 'Its icon.' } },
    visibility,
  ),
};
