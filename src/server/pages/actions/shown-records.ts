/**
 * Ties a field to the stored object that it was shown for, even if a select of the same form, or the
 * binding's function, has since chosen another.
 */
import type { Binding } from '../../../model/index.ts';
import { type Context, Entity, type Value } from '../../../runtime/index.ts';
import { holderOf, rootOf } from '../bindings.ts';
import { findStored } from '../input-state.ts';
import type { PostedInput } from './posted-inputs.ts';

/** The object from which the input's binding is to be followed. */
export async function rootFor(
  context: Context,
  binding: Binding,
  { baseline, isUntouched }: PostedInput,
): Promise<Value> {
  const root = await rootOf(context, binding);
  const shown = baseline?.path[0];
  const isReplaced = shown?.stored && root instanceof Entity && root.id !== shown.id;
  return isReplaced && !isUntouched ? findStored(context, shown) : root;
}

/** Whether the binding no longer leads to the record that has been given the edit. */
export async function hasLeft(context: Context, binding: Binding, record: Entity) {
  return (await holderOf(context, binding))?.id !== record.id;
}
