/** What all the compiled elements of a view have in common. */
import type { Binding } from './bindings.ts';

/** Looked up in the user's locale. One with no message is shown as it is. */
export type TranslationKey = string;

/** The path of a file in the project, such as `web-app/images/Ward.png`. */
export type AssetPath = string;

/** What every compiled element has. */
export interface CompiledElement {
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

export interface WidgetElement extends CompiledElement {
  /** The `id` attribute, for the app's own scripts and tests. */
  readonly htmlId?: string;
  readonly layout: Layout;
}

/** One of the app's images or else, by name, one of the Material Design icons. */
export type Icon =
  | { readonly kind: 'image'; readonly path: AssetPath }
  | { readonly kind: 'symbol'; readonly name: string };
