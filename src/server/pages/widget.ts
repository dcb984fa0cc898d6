/** What a kind of widget must and may do. Each is one file of widgets/, listed in its index. */
import type { ComponentChildren, VNode } from 'preact';
import type { Translator, Widget } from '../../model/index.ts';
import type { Blob, Context, Entity, Value } from '../../runtime/index.ts';
import type { Destination } from './actions/navigation.ts';
import type { WidgetScope } from './rendering/widget-scope.ts';
import type { Data } from './state/offers.ts';
import type { PageText } from './texts.ts';

/** A file, or why it was not taken. */
export type Upload = Blob | 'too-large' | 'misnamed';

/** The fields and files of a request, by name. All of them were offered. */
export interface Posted {
  readonly fields: ReadonlyMap<string, string>;
  readonly files: ReadonlyMap<string, Upload>;
  /** Whether the view's inputs came with it. An unticked checkbox sends nothing even then. */
  readonly hasInputs?: boolean;
}

/** What a submit has brought for one input. */
export interface InputEntry {
  readonly context: Context;
  readonly translate: Translator<PageText>;
  readonly text: string;
  /** Of the options that were offered, or null. */
  readonly chosen: Value;
  readonly file?: Upload;
  /** Whether the user is known to have changed what was shown. */
  readonly isEdited: boolean;
  /** The binding's value at this moment. */
  readonly bound: Value;
}

export type InputReading =
  | { readonly problem: string }
  | {
      readonly value: Value;
      /** The binding is to stay as it is, so the value is validated but not written. */
      readonly unchanged?: boolean;
      /** Called after the action. */
      readonly afterwards?: () => Promise<unknown>;
    };

/** A request for one of the widget's offers. */
export interface WidgetEvent {
  readonly context: Context;
  /** As the offer gave it. It never leaves the server, so it can be trusted; `fields` cannot. */
  readonly data: Data | undefined;
  readonly fields: Posted['fields'];
}

export interface OptionSearch {
  readonly text: string;
  /** The most options to list. */
  readonly limit: number;
  /** The key of the option that the input has now. */
  readonly chosen: string | undefined;
}

export interface Download {
  readonly name: string;
  readonly mediaType: string;
  /** Read inside the transaction, no faster than the browser takes it. */
  readonly content: AsyncIterable<string | Buffer>;
}

/** `State` must survive JSON, and may have been written before the view was last edited. */
export interface WidgetKind<Of extends Widget, State = never> {
  /**
   * Called only when the widget is visible. It may run the app's functions, and make offers. The
   * components that it returns may do neither: they are rendered after the transaction.
   */
  render(widget: Of, scope: WidgetScope<State>): ComponentChildren | Promise<ComponentChildren>;
  /** Whether it draws its own card. Other widgets share one with their neighbours. */
  readonly standsAlone?: boolean;
  /** Converts what was entered for `scope.input`. Without this, the chosen option is the value. */
  read?(widget: Of, entry: InputEntry): InputReading | Promise<InputReading>;
  /** For an input that edits something about its bound object, and not the binding itself. */
  detailOf?(context: Context, bound: Entity): Promise<Value>;
  /** The value that an input shows in the same way as null, if that is not the empty text. */
  readonly blank?: Value;
  /** Describes a value that someone else has stored. Undefined if the user may not see it. */
  describe?(
    widget: Of,
    context: Context,
    value: Value,
  ): string | undefined | Promise<string | undefined>;
  /** Whether what an input sends is text that may be shown back to its user. */
  isReadable?(widget: Of): boolean;
  /** Answers `scope.press`. */
  press?(widget: Of, event: WidgetEvent & { readonly item: Value }): Promise<Destination>;
  /** Answers `scope.update` with the new state. An offer with no data or fields only renders again. */
  update?(widget: Of, state: State | undefined, event: WidgetEvent): State | undefined;
  /** Answers `scope.search` with the element `scope.resultsId`, and offers the options in it. */
  search?(widget: Of, scope: WidgetScope<State>, search: OptionSearch): Promise<VNode>;
  /** Answers `scope.download`. What it does to unit variables is not kept. */
  download?(widget: Of, state: State | undefined, event: WidgetEvent): Promise<Download>;
}
