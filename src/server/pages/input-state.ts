/** What an input's binding leads to at this moment, in the form that a baseline keeps. */
import type { Binding, Widget } from '../../model/index.ts';
import { type Context, Entity, findById, type Value } from '../../runtime/index.ts';
import { valuesAlong } from './bindings.ts';
import type { PathObject, Version } from './state/baseline.ts';
import { valueDigest } from './value-digest.ts';
import { kindOf } from './widgets/index.ts';

export interface InputState {
  readonly version: Version;
  readonly root: Value;
  /** The object that has the binding's last attribute or relationship, if it is a stored one. */
  readonly record?: Entity;
  /** The binding's value. */
  readonly bound: Value;
  /** The value that the input edits: the binding's, unless its kind has a `detailOf`. */
  readonly value: Value;
  /** Whether a null on the path leaves no object to edit. */
  readonly lacksObject: boolean;
  /** Whether others can change the value. */
  readonly isShared: boolean;
}

/** `root` is the value of the binding's variable or function. */
export async function inputState(
  context: Context,
  widget: Widget,
  binding: Binding,
  root: Value,
): Promise<InputState> {
  const kind = kindOf(widget);
  const values = await valuesAlong(context, root, binding.steps);
  const bound = values.at(-1) ?? null;
  const editsDetail = kind.detailOf !== undefined && binding.type.kind === 'object';
  const owners = editsDetail ? values : values.slice(0, -1);
  const path = owners
    .filter((owner) => owner instanceof Entity)
    .map((own) => pathObject(context, own));
  const value =
    bound instanceof Entity && kind.detailOf ? await kind.detailOf(context, bound) : bound;
  const lacksObject = path.length < owners.length;
  const isShared = !lacksObject && path.at(-1)?.stored === true;
  const version = { path, digest: await valueDigest(context, value) };
  const holder = values.at(-2);
  const record = holder instanceof Entity && holder.actual.stored ? holder : undefined;
  return { version, root, record, bound, value, lacksObject, isShared };
}

function pathObject({ runtime }: Context, { actual: { shape, id, stored } }: Entity): PathObject {
  return { object: shape.name, id, stored: stored && !runtime.tables.of(shape).isView };
}

/** Null if it has no row. */
export async function findStored(
  context: Context,
  { object, id }: PathObject,
): Promise<Entity | null> {
  const shape = context.runtime.shapes.find(object);
  return shape?.persistent ? findById(context, shape, id) : null;
}
