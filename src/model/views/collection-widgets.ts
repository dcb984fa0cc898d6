import type { AppFunction } from '../units.ts';
import type { AttributePath, Binding, ObjectSource } from './bindings.ts';
import type { ActionGroup, ItemAction } from './actions.ts';
import type {
  AssetPath,
  CompiledElement,
  TranslationKey,
  WidgetElement,
} from './compiled-element.ts';

interface CollectionWidget extends WidgetElement, ObjectSource {
  readonly title?: TranslationKey;
  /** From 30 to 1800. */
  readonly refreshIntervalSeconds?: number;
}

export const sortDirections = ['ascending', 'descending'] as const;

export interface Table extends CollectionWidget {
  readonly kind: 'table';
  readonly columns: readonly Column[];
  readonly rowActions: readonly ItemAction[];
  readonly actionGroup: ActionGroup;
  /** A position in `columns`; 0 unless the view says otherwise. */
  readonly defaultSortColumn: number;
  /** Present when the table is first sorted by an attribute that no column starts with. */
  readonly defaultSort?: AttributePath;
  readonly defaultSortDirection: (typeof sortDirections)[number];
  /** Rows to a page, at first. */
  readonly defaultMaxRows: number;
  readonly csvExport: boolean;
  readonly csvColumnHeader: boolean;
  readonly resetFilters: boolean;
  /** With more rows than this, there is no search. */
  readonly searchRowLimit?: number;
  /** A `bool`. */
  readonly searchEnabled?: Binding;
  /** Set to the rows that pass the filters. */
  readonly filterDestination?: Binding;
}

export interface Column extends CompiledElement {
  readonly heading?: TranslationKey;
  /** Their values are joined by a space. */
  readonly paths: readonly AttributePath[];
  readonly csvIgnore: boolean;
  readonly allowMarkdown: boolean;
  /** Those written on the column, and then those written on the table. */
  readonly cellActions: readonly ItemAction[];
}

export interface FileBrowser extends CollectionWidget {
  readonly kind: 'filebrowser';
  /** A `blob`. */
  readonly data: AttributePath;
  readonly rowActions: readonly ItemAction[];
  readonly actionGroup: ActionGroup;
}

export interface Gallery extends CollectionWidget {
  readonly kind: 'gallery';
  /** A `blob`. */
  readonly image: AttributePath;
  readonly description?: AttributePath;
  readonly carousel: boolean;
  /** The selected object: an input, bound on submit. */
  readonly binding?: Binding;
}

/** Each `item…` function takes the item. */
export interface Wall extends CollectionWidget {
  readonly kind: 'wall';
  readonly defaultSort?: AttributePath;
  /** Takes the comment, a `string`, or nothing. Without it there is no comment box. */
  readonly commentHandler?: AppFunction;
  readonly buttonLabel?: TranslationKey;
  readonly itemTitle?: AppFunction;
  readonly itemText?: AppFunction;
  readonly itemOwner?: AppFunction;
  readonly itemTime?: AppFunction;
  /** Returns an image's name, for `findImage`, or a `blob`. */
  readonly itemIcon?: AppFunction;
  readonly itemLatitude?: AppFunction;
  readonly itemLongitude?: AppFunction;
  readonly itemActions: readonly ItemAction[];
  readonly actionGroup: ActionGroup;
}

export const gestureHandlings = ['auto', 'greedy', 'cooperative', 'none'] as const;

export const legendPositions = [
  'right-center',
  'right-top',
  'right-bottom',
  'left-top',
  'left-center',
  'left-bottom',
  'top-left',
  'top-center',
  'top-right',
  'bottom-left',
  'bottom-center',
  'bottom-right',
] as const;

/** Each `marker…` function takes the object. */
export interface MapWidget extends CollectionWidget {
  readonly kind: 'map';
  /** Numbers, or strings that hold numbers. */
  readonly latitude: AttributePath;
  readonly longitude: AttributePath;
  readonly maxDefaultZoom?: number;
  /** A percentage, from 30 to 100. */
  readonly size?: number;
  /** A CSS length: a number and one of `px`, `%`, `vh`, `em` and `rem`. */
  readonly height?: string;
  readonly markerClustering: boolean;
  readonly gestureHandling: (typeof gestureHandlings)[number];
  readonly maintainState: boolean;
  readonly markerTitle?: AppFunction;
  readonly markerDesc?: AppFunction;
  /** Returns an image's name, for `findImage`, or a `blob`. */
  readonly markerIcon?: AppFunction;
  /** Returns a `DSL_ANIMATION`. */
  readonly markerAnimation?: AppFunction;
  /** Where markers overlap, the one with the greatest result is on top. */
  readonly markerPriority?: AppFunction;
  readonly markerActions: readonly ItemAction[];
  readonly actionGroup: ActionGroup;
  readonly allowSearch: boolean;
  /** Set to the objects that the search finds. */
  readonly filterDestination?: Binding;
  readonly locationActionTitle?: TranslationKey;
  readonly locationActions: readonly ItemAction[];
  readonly legendPosition: (typeof legendPositions)[number];
  readonly legendKeys: readonly LegendKey[];
  /** A `MezLegendKey[]`. A map has this or `legendKeys`, never both. */
  readonly legend?: Binding;
}

export interface LegendKey extends CompiledElement {
  readonly label?: TranslationKey;
  readonly icon?: AssetPath;
}
