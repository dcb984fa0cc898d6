import type { AppFunction } from '../units.ts';
import type { Binding } from './bindings.ts';
import type { Action, ActionGroup } from './actions.ts';
import type { AssetPath, CompiledElement, TranslationKey } from './compiled-element.ts';
import type { Widget } from './widgets.ts';

/** The part of an app that comes from its `.vxml` files. */
export interface UserInterface {
  /** By name, which is the file's name and a member of `DSL_VIEWS`. */
  readonly views: ReadonlyMap<string, View>;
  /** The items of every role, by fixed `order`; those with none come last, by their view's name. */
  readonly menu: readonly MenuItem[];
  /** Shown on every view. */
  readonly globalActions: readonly Action[];
  readonly chainedLabels: readonly ChainedLabel[];
  /** For `findImage`. */
  readonly images: ReadonlyMap<string, AssetPath>;
  /** The files of `web-app/static`, by name and by path within it. */
  readonly statics: ReadonlyMap<string, AssetPath>;
}

/** A label whose message goes through a relationship, which has to be loaded before it is shown. */
export interface ChainedLabel {
  readonly key: TranslationKey;
  /** The unit of the view that it is written in. */
  readonly unit?: string;
  /** Absent if any page may show it, as it may the menu. */
  readonly view?: string;
}

export interface View {
  readonly name: string;
  readonly file: string;
  readonly line: number;
  readonly label?: TranslationKey;
  /** The unit of unqualified names, those in its labels' placeholders included. */
  readonly unit?: string;
  readonly init?: AppFunction;
  readonly destroy?: AppFunction;
  readonly hideMenu: boolean;
  readonly hideTopBar: boolean;
  readonly initialScroll: 'default' | 'top';
  readonly print: boolean;
  readonly pdfExport: boolean;
  /** From each outcome to the name of a view. */
  readonly navigation: ReadonlyMap<string, string>;
  readonly breadcrumbs: readonly Breadcrumb[];
  /** The `<action>`s, which belong beside the title and not on the grid. */
  readonly actions: readonly Action[];
  readonly actionGroup: ActionGroup;
  readonly widgets: readonly Widget[];
}

export interface Breadcrumb extends Action {
  /** Whether this is the view's way back. */
  readonly backAction: boolean;
}

/** Each `dynamic…` binding, where present, overrides the fixed value of the same name. */
export interface MenuItem extends CompiledElement {
  readonly view: string;
  readonly label?: TranslationKey;
  readonly icon?: AssetPath;
  readonly order?: number;
  /** As named in `@Role`. */
  readonly roles: readonly string[];
  /** A `DSL_ROLES[]`: compare its members with `roleMember(role)`. */
  readonly dynamicUserRoles?: Binding;
  /** A `string`: the text itself, and not a key. */
  readonly dynamicLabel?: Binding;
  /** A `string`, for `findImage`. */
  readonly dynamicIcon?: Binding;
  readonly dynamicOrder?: Binding;
  /**
   * In order. If there are any, the item opens them instead of its view, whose outcomes still
   * apply.
   */
  readonly subItems: readonly Action[];
}

/** A role's name as a member of `DSL_ROLES`. */
export function roleMember(role: string): string {
  return role.replace(/[\s-]/g, '_');
}

/** The name under which an image is served. Two reports may each have an icon of one file name. */
export function imageName(path: AssetPath): string {
  return path.startsWith('web-app/')
    ? path.slice(path.lastIndexOf('/') + 1)
    : path.replaceAll('/', ':').slice(-80);
}

/** An image of `web-app/images`, by its name without an extension, in any letter case. */
export function findImage(images: UserInterface['images'], name: string): AssetPath | undefined {
  return images.get(name.normalize().toLowerCase());
}
