import {
  type Column,
  expected,
  type FileBrowser,
  type Gallery,
  gestureHandlings,
  legendPositions,
  type MapWidget,
  pathName,
  sortDirections,
  type Table,
  type Wall,
} from '../../../model/index.ts';
import { objectIn } from '../../bind/types.ts';
import { columnOf, coordinateAttributes } from '../combinations.ts';
import { actionGroup, itemAction } from './actions.ts';
import type { ElementReader } from './reader.ts';

function collection(from: ElementReader) {
  const source = expected(from.binding('collectionSource'), 'a collection source');
  return {
    ...from.widget(),
    source,
    object: expected(objectIn(source.type), 'a collection of objects'),
    title: from.text('title'),
    refreshIntervalSeconds: from.number('refreshIntervalSeconds'),
  };
}

export function table(from: ElementReader): Table {
  const columns = from.children('column').map((each) => column(each, from));
  const given = from.number('defaultSortColumn');
  const sort = given === undefined ? from.path('defaultSort') : undefined;
  const sorted = columns.findIndex(({ paths: [first] }, position) =>
    sort && first ? pathName(first) === pathName(sort) : position === given,
  );
  return {
    kind: 'table',
    ...collection(from),
    columns,
    rowActions: from.children('rowAction').map(itemAction),
    actionGroup: actionGroup(from),
    defaultSortColumn: Math.max(sorted, 0),
    defaultSort: sorted < 0 ? sort : undefined,
    defaultSortDirection: from.choice('defaultSortDirection', sortDirections) ?? 'ascending',
    defaultMaxRows: from.number('defaultMaxRows') ?? 10,
    csvExport: from.text('csvExport') !== 'disabled',
    csvColumnHeader: from.text('csvColumnHeader') !== 'false',
    resetFilters: from.flag('resetFilters'),
    searchRowLimit: from.number('searchRowLimit'),
    searchEnabled: from.binding('searchEnabled'),
    filterDestination: from.binding('filterDestination'),
  };
}

function column(from: ElementReader, parent: ElementReader): Column {
  const onTable = parent
    .children('cellAction')
    .filter(({ element }) => columnOf(parent.element, element) === from.element);
  return {
    ...from.compiledElement(),
    heading: from.text('heading'),
    paths: from.children('attributeName').flatMap((name) => name.path() ?? []),
    csvIgnore: from.flag('csvIgnore'),
    allowMarkdown: from.flag('allowMarkdown'),
    cellActions: [...from.children('cellAction'), ...onTable].map(itemAction),
  };
}

export function fileBrowser(from: ElementReader): FileBrowser {
  return {
    kind: 'filebrowser',
    ...collection(from),
    data: expected(from.path('dataAttribute'), 'a file'),
    rowActions: from.children('rowAction').map(itemAction),
    actionGroup: actionGroup(from),
  };
}

export function gallery(from: ElementReader): Gallery {
  return {
    kind: 'gallery',
    ...collection(from),
    image: expected(from.path('imageAttribute'), 'a picture'),
    description: from.path('descriptionAttribute'),
    carousel: from.flag('carousel'),
    binding: from.binding('binding'),
  };
}

export function wall(from: ElementReader): Wall {
  const ofItem = (name: string) => from.child(name)?.function('value');
  return {
    kind: 'wall',
    ...collection(from),
    defaultSort: from.path('defaultSort'),
    commentHandler: from.function('commentHandler'),
    buttonLabel: from.text('buttonLabel'),
    itemTitle: ofItem('itemTitle'),
    itemText: ofItem('itemText'),
    itemOwner: ofItem('itemOwner'),
    itemTime: ofItem('itemTime'),
    itemIcon: ofItem('itemIcon'),
    itemLatitude: ofItem('itemLatitude'),
    itemLongitude: ofItem('itemLongitude'),
    itemActions: from.children('itemAction').map(itemAction),
    actionGroup: actionGroup(from),
  };
}

export function map(from: ElementReader): MapWidget {
  const ofItem = (name: string) => from.child(name)?.function('value');
  const coordinate = ([name, synonym]: readonly [string, string]) =>
    expected(from.path(name) ?? from.path(synonym), 'a coordinate');
  return {
    kind: 'map',
    ...collection(from),
    latitude: coordinate(coordinateAttributes[0]),
    longitude: coordinate(coordinateAttributes[1]),
    maxDefaultZoom: from.number('maxDefaultZoom'),
    size: from.number('size'),
    height: from.text('height'),
    markerClustering: from.text('markerClustering') === 'enabled',
    gestureHandling: from.choice('gestureHandling', gestureHandlings) ?? 'auto',
    maintainState: from.flag('maintainState'),
    markerTitle: ofItem('markerTitle'),
    markerDesc: ofItem('markerDesc'),
    markerIcon: ofItem('markerIcon'),
    markerAnimation: ofItem('markerAnimation'),
    markerPriority: ofItem('markerPriority'),
    markerActions: from.children('markerAction').map(itemAction),
    actionGroup: actionGroup(from),
    allowSearch: from.flag('allowSearch'),
    filterDestination: from.binding('filterDestination'),
    locationActionTitle: from.text('locationActionTitle'),
    locationActions: from.children('locationAction').map(itemAction),
    legendPosition: from.choice('legendPosition', legendPositions) ?? 'right-center',
    legendKeys: from.children('legendKey').map((key) => ({
      ...key.compiledElement(),
      label: key.text('label'),
      icon: key.image('icon'),
    })),
    legend: from.binding('legend'),
  };
}
