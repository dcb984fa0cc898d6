/** The options of a select. Those of a selector stay in PostgreSQL, and only some are read. */
import {
  type AttributePath,
  type ElementType,
  everything,
  pathName,
  type Select,
  type SelectOptions,
} from '../../../../model/index.ts';
import {
  type Context,
  conversion,
  entitiesIn,
  Entity,
  findMatching,
  parseUuid,
  restrict,
  type Selection,
  selectionOf,
  type Shape,
  type Value,
} from '../../../../runtime/index.ts';
import { shownAt, shownBinding } from '../../bindings.ts';
import { textOf } from '../../display-text.ts';
import { collectionOf } from '../../rendering/collection-queries.ts';
import { allOf } from '../../rendering/path-selectors.ts';
import { tokenOf } from '../../state/offers.ts';

export interface Option {
  /** What the browser sends for it. It stays the same when the options are computed again. */
  readonly key: string;
  readonly label: string;
  readonly value: Value;
}

export interface StoredValues {
  readonly shape: Shape;
  readonly selection: Selection;
}

export const typeOf = (options: SelectOptions): ElementType =>
  options.kind === 'enum' ? { kind: 'enum', name: options.name } : options.element;

/** The binding may be of a wider type than the options. */
export function asBound(context: Context, { binding, options }: Select, value: Value): Value {
  const from = typeOf(options);
  return binding && binding.type.kind !== from.kind
    ? conversion(from, binding.type)(context, value)
    : value;
}

export function isBound(context: Context, widget: Select, option: Value, bound: Value): boolean {
  const value = asBound(context, widget, option);
  return value instanceof Entity && bound instanceof Entity
    ? value.id === bound.id
    : value === bound;
}

export function optionOf(value: Value, label: string, position: number): Option {
  const isStored = value instanceof Entity && value.stored;
  return { key: isStored ? value.id : `${position}-${tokenOf(label).slice(0, 6)}`, label, value };
}

/** It has only what `@Restrict` lets the acting role be shown. */
export class OptionSource {
  private constructor(
    readonly context: Context,
    readonly widget: Select,
    readonly values: readonly Value[] | StoredValues,
  ) {}

  /** Evaluates the widget's source, once. */
  static async of(context: Context, widget: Select): Promise<OptionSource> {
    return new OptionSource(context, widget, await valuesOf(context, widget.options));
  }

  async first(limit: number): Promise<Option[]> {
    return this.optionsOf(await this.firstValues(limit));
  }

  async firstValues(limit: number): Promise<readonly Value[]> {
    const { context, values } = this;
    if (!('shape' in values)) return values.slice(0, limit);
    const { selector, order } = values.selection;
    const window = limit === Infinity ? { order } : { order, limit };
    return findMatching(context, values.shape, selector, window);
  }

  /** The option that stands for a binding's value. */
  async boundTo(bound: Value): Promise<Option | undefined> {
    const { context, widget, values } = this;
    if (bound === null) return undefined;
    if (!('shape' in values))
      return this.at(
        values,
        values.findIndex((value) => isBound(context, widget, value, bound)),
      );
    const id = bound instanceof Entity ? bound.id : bound;
    return typeof id === 'string' ? this.withKey(id) : undefined;
  }

  async withKey(key: string): Promise<Option | undefined> {
    const { context, values } = this;
    const id = parseUuid(key);
    if (!('shape' in values)) {
      const position = id
        ? values.findIndex((value) => value instanceof Entity && value.id === id)
        : Number.parseInt(key);
      const option = await this.at(values, position);
      return option?.key === key ? option : undefined;
    }
    if (!id) return undefined;
    const selector = allOf([
      values.selection.selector,
      { kind: 'in', attribute: '_id', values: [id], type: { kind: 'uuid' } },
    ]);
    return this.at(await findMatching(context, values.shape, selector, { limit: 1 }), 0);
  }

  /** For values that are stored, or that are the first of the source. */
  async optionsOf(values: readonly Value[]): Promise<Option[]> {
    const labels = await this.labelsOf(values);
    return values.map((value, position) => optionOf(value, labels[position] ?? '', position));
  }

  async labelsOf(values: readonly Value[]): Promise<string[]> {
    const { context } = this;
    const { options } = this.widget;
    if (options.kind === 'enum' || options.display.length === 0)
      return values.map((value) => textOf(context, value, typeOf(options)));
    let labels: string[] = [];
    for (const { steps, type } of options.display) {
      labels = (await shownAt(context, values, steps)).map((value, position) => {
        const [before, text] = [
          labels[position] ?? '',
          textOf(context, value, type, steps.at(-1)?.name),
        ];
        return before && text ? `${before} ${text}` : before || text;
      });
    }
    return labels;
  }

  private async at(values: readonly Value[], position: number): Promise<Option | undefined> {
    const value = values[position];
    if (value === undefined) return undefined;
    const [label = ''] = await this.labelsOf([value]);
    return optionOf(value, label, position);
  }
}

async function valuesOf(context: Context, options: SelectOptions) {
  if (options.kind === 'enum') return options.members;
  const { source, element, display } = options;
  if (element.kind !== 'object') {
    const all = source && ((await shownBinding(context, source)) as Value[] | null);
    return all?.filter((value) => value !== null) ?? [];
  }
  const all = source
    ? await collectionOf(context, { source, object: element.name })
    : await everyObject(context, element.name, display);
  return all.source.kind === 'selection'
    ? { shape: all.shape, selection: all.source }
    : entitiesIn(context, all);
}

function everyObject(context: Context, object: string, display: readonly AttributePath[]) {
  const order = display.map((path) => ({ attribute: pathName(path), descending: false }));
  return restrict(context, selectionOf(context.shapes.get(object), everything, order));
}
