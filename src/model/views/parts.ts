import type { AppFunction } from '../app.ts';
import type { Binding, Dynamic } from './bindings.ts';

/** Looked up in the user's locale. One with no message is shown as it is. */
export type TranslationKey = string;

/** The path of a file in the project, such as `web-app/images/Ward.png`. */
export type AssetPath = string;

/** What every compiled element has. */
export interface Part {
  /**
   * Unique in the app, made of letters, digits and hyphens, and the same after a reload unless the
   * element itself was changed.
   */
  readonly id: string;
  readonly file: string;
  readonly line: number;
  /** A `bool`. Only true shows the element; one without this binding always shows. */
  readonly visible?: Binding;
}

export const breakpoints = ['xs', 'sm', 'md', 'lg', 'xl', 'xxl'] as const;

export type Breakpoint = (typeof breakpoints)[number];

/** A place on the 12-column grid. Each number holds from its breakpoint upwards. */
export interface Layout {
  readonly columns: Partial<Record<Breakpoint, number>>;
  readonly offsets: Partial<Record<Breakpoint, number>>;
}

export interface WidgetPart extends Part {
  /** The `id` attribute, for the app's own scripts and tests. */
  readonly htmlId?: string;
  readonly layout: Layout;
}

/** One of the app's images or else, by name, one of the Material Design icons. */
export type Icon =
  | { readonly kind: 'image'; readonly path: AssetPath }
  | { readonly kind: 'symbol'; readonly name: string };

export interface Confirmation {
  readonly subject?: TranslationKey;
  readonly body?: TranslationKey;
}

/** Something that a user can press. With neither `function` nor `outcome`, it reloads the view. */
export interface Action extends Part {
  readonly label?: TranslationKey;
  readonly tooltip?: TranslationKey;
  readonly icon?: Icon;
  readonly prependIcon?: Icon;
  readonly appendIcon?: Icon;
  /** A badge beside the label. */
  readonly pill?: TranslationKey;
  /** Words such as `primary` or `outlined`, from a string or an enum. Compare them in any case. */
  readonly variant?: Dynamic<string>;
  readonly appearance?: Dynamic<string>;
  readonly pillVariant?: Dynamic<string>;
  readonly confirm?: Confirmation;
  /**
   * A result of `DSL_VIEWS` is where to go, a string is an outcome, and any other is ignored.
   * It takes no arguments, unless an `ItemAction` passes the item.
   */
  readonly function?: AppFunction;
  /** A key of `View.navigation`, followed unless the function says where to go. */
  readonly outcome?: string;
}

/** An action on a row, a cell, a marker, a wall's item, or a map's `MezMapLocation`. */
export interface ItemAction extends Action {
  /** Set to the item before the function is called. */
  readonly binding?: Binding;
  /** Whether the view's inputs are validated and bound first, as by `<submit>`. */
  readonly submit: boolean;
}

export interface CellAction extends ItemAction {
  /** A `string`, set to the text of the cell. */
  readonly field?: Binding;
}

/** How several actions are shown. */
export interface ActionGroup {
  /** The label of the menu. */
  readonly label?: TranslationKey;
  /** `open`: side by side. `close`: in a menu. Absent when the view leaves it to the page. */
  readonly display?: 'open' | 'close';
}
