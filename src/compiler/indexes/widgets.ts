/** How the widgets of an app read the collections that they show. */
import type { AttributePath, Binding, UserInterface, Widget } from '../../model/index.ts';
import type { Place } from './flow.ts';
import type { Sort } from './needs.ts';

export interface WidgetReading {
  readonly source: Binding;
  /** The order in which it is first shown. A column that a user sorts by is not worth an index. */
  readonly order: readonly Sort[];
  readonly place: Place;
}

export function widgetReadings({ views }: UserInterface): WidgetReading[] {
  return [...views.values()].flatMap(({ widgets }) => widgets.flatMap(readingsOf));
}

function readingsOf(widget: Widget): WidgetReading[] {
  const reading = (source: Binding, paths: readonly AttributePath[] = [], descending = false) => [
    {
      source,
      order: paths.flatMap((path) => sortBy(path, descending)),
      place: { file: widget.file, line: widget.line },
    },
  ];
  switch (widget.kind) {
    case 'widgetgroup':
      return widget.widgets.flatMap(readingsOf);
    case 'table': {
      const { source, columns, defaultSort, defaultSortColumn, defaultSortDirection } = widget;
      const paths = defaultSort ? [defaultSort] : columns[defaultSortColumn]?.paths;
      return reading(source, paths, defaultSortDirection === 'descending');
    }
    case 'wall':
      return reading(widget.source, widget.defaultSort && [widget.defaultSort], true);
    case 'filebrowser':
    case 'gallery':
    case 'map':
      return reading(widget.source);
    case 'select':
      return widget.options.kind === 'collection' && widget.options.source
        ? reading(widget.options.source)
        : [];
    default:
      return [];
  }
}

function sortBy({ steps, type }: AttributePath, descending: boolean): Sort[] {
  if (['blob', 'json', 'jsonarray', 'object', 'collection'].includes(type.kind)) return [];
  // A path through a relationship sorts by another table's column.
  const attribute = steps.length === 1 ? (steps[0]?.name ?? '') : '';
  return [{ attribute, descending, ignoreCase: true }];
}
