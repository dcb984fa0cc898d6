/** The compiled form of buttons, links and whatever else a user can press. */
import type { AppFunction } from '../units.ts';
import type { Binding, Dynamic } from './bindings.ts';
import type { CompiledElement, Icon, TranslationKey } from './compiled-element.ts';

export interface Confirmation {
  readonly subject?: TranslationKey;
  readonly body?: TranslationKey;
}

/** Something that a user can press. With neither `function` nor `outcome`, it reloads the view. */
export interface Action extends CompiledElement {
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
  /** A `string`, set to the text of the cell or the button. */
  readonly field?: Binding;
}

/** How several actions are shown. */
export interface ActionGroup {
  /** The label of the menu. */
  readonly label?: TranslationKey;
  /** `open`: side by side. `close`: in a menu. Absent when the view leaves it to the page. */
  readonly display?: 'open' | 'close';
}
