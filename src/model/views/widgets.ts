import type { AppFunction } from '../units.ts';
import type { Binding } from './bindings.ts';
import type { FileBrowser, Gallery, MapWidget, Table, Wall } from './collection-widgets.ts';
import type { Action } from './actions.ts';
import type { AssetPath, TranslationKey, WidgetElement } from './compiled-element.ts';
import type { ReportInput, ReportList, ReportViewer } from './reports.ts';
import type { SelectOptions } from './select-options.ts';

/** Anything on a view's grid. Its `kind` is the name of its element. */
export type Widget =
  | Input
  | Info
  | Button
  | Table
  | FileBrowser
  | Gallery
  | Wall
  | MapWidget
  | WidgetGroup
  | Break
  | Raw
  | Static
  | ReportList
  | ReportViewer
  | ReportInput
  | PlaceholderWidget;

export type Input = TextField | PlainInput | Select | Invite;

interface Labelled extends WidgetElement {
  readonly label?: TranslationKey;
  readonly tooltip?: TranslationKey;
  readonly description?: TranslationKey;
}

interface Field extends Labelled {
  /** Absent when the view gives none, in which case what is entered is not stored. */
  readonly binding?: Binding;
}

export const datatypes = ['text', 'number', 'password', 'tel', 'email', 'url', 'color'] as const;

export interface TextField extends Field {
  readonly kind: 'textfield';
  /** `number` when the view names none and the binding is a number. */
  readonly datatype: (typeof datatypes)[number];
}

/**
 * A `checkbox` is bound to a `bool`, a `datefield` to a `date` or `datetime`, and a `fileupload` to
 * a `blob`. The others, like a text field, take any type that is read from text.
 */
export interface PlainInput extends Field {
  readonly kind: 'textarea' | 'code' | 'checkbox' | 'datefield' | 'fileupload';
}

export interface Select extends Field {
  readonly kind: 'select';
  readonly submitOnChange: boolean;
  readonly options: SelectOptions;
}

/** Asks for a mobile number and invites it. The binding is the role's object, or the number. */
export interface Invite extends Field {
  readonly kind: 'invite';
  /** As named in `@Role`. */
  readonly roles: readonly string[];
}

export const infoVariants = ['default', 'clear', 'info', 'warning', 'error'] as const;

export interface Info extends Labelled {
  readonly kind: 'info';
  /** Shown when there is no binding. */
  readonly value?: TranslationKey;
  readonly binding?: Binding;
  readonly allowMarkdown: boolean;
  readonly variant: (typeof infoVariants)[number];
}

/** Only `submit` binds the view's inputs. */
export interface Button extends WidgetElement, Action {
  readonly kind: 'button' | 'submit';
}

export interface WidgetGroup extends WidgetElement {
  readonly kind: 'widgetgroup';
  readonly title?: TranslationKey;
  readonly border: boolean;
  readonly print: boolean;
  readonly pdfExport: boolean;
  /** None of them is a group. */
  readonly widgets: readonly Widget[];
}

export const breakStyles = ['none', 'line', 'dash'] as const;

export interface Break extends WidgetElement {
  readonly kind: 'break';
  readonly render: (typeof breakStyles)[number];
  readonly label?: TranslationKey;
  readonly tooltip?: TranslationKey;
  readonly description?: TranslationKey;
}

export const rawTypes = ['TabWidget', 'LayoutSubMenu'] as const;

export interface Raw extends WidgetElement {
  readonly kind: 'raw';
  readonly type: (typeof rawTypes)[number];
  /** A `json`. */
  readonly content?: Binding;
  /** Takes a `json` with the chosen `id`, or nothing. Its result is that of any action. */
  readonly function?: AppFunction;
  /** Whether the view's inputs are validated and bound first. */
  readonly submit: boolean;
  readonly refreshIntervalSeconds?: number;
}

export interface Static extends WidgetElement {
  readonly kind: 'static';
  /** The name as written. */
  readonly source: string;
  /** Absent if the project has no such file. */
  readonly path?: AssetPath;
}

/** Stands for a widget that cannot be shown: a retired one, a `raw` of an unknown type, or one that names a restricted attribute. */
export interface PlaceholderWidget extends WidgetElement {
  readonly kind: 'placeholder';
  /** The element's name, or the raw widget's type. */
  readonly element: string;
  readonly label?: TranslationKey;
}
