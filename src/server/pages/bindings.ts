/** Reads and writes what a view is bound to. */
import {
  type Binding,
  isToMany,
  memberName,
  type CompiledElement,
  type PathStep,
} from '../../model/index.ts';
import {
  assign,
  assignMany,
  assignOne,
  type Collection,
  type Context,
  Entity,
  listOf,
  loadReferences,
  loadPartnerLists,
  type MaybePromise,
  permitted,
  ProgramError,
  readAttribute,
  readOne,
  relateByBinding,
  relatedTo,
  restrict,
  type Value,
} from '../../runtime/index.ts';
import { reloadLabels } from './labels.ts';

/** A collection variable that has never been used is an empty collection, and not null. */
export async function rootOf(context: Context, binding: Binding): Promise<Value> {
  if (binding.kind === 'function') {
    const result = await context.call(binding.function);
    await reloadLabels(context);
    return result ?? null;
  }
  const { index, type } = binding.variable;
  if (context.variables[index] === undefined && type.kind === 'collection') {
    const { element } = type;
    context.variables[index] =
      element.kind === 'object' ? listOf(context.runtime.shapes.get(element.name)) : [];
  }
  return context.variables[index] ?? null;
}

function readStep(context: Context, from: Value, step: PathStep): MaybePromise<Value> {
  if (!(from instanceof Entity)) return null;
  if (step.kind !== 'relationship') return readAttribute(from, step.name);
  const end = from.shape.end(step.name);
  return end.toMany ? relatedTo(from, end) : readOne(context, from, end);
}

async function follow(context: Context, root: Value, steps: readonly PathStep[]): Promise<Value> {
  return (await valuesAlong(context, root, steps)).at(-1) ?? null;
}

/** The root, and then what each step gives. */
export async function valuesAlong(
  context: Context,
  root: Value,
  steps: readonly PathStep[],
): Promise<Value[]> {
  const values = [root];
  for (const step of steps) values.push(await readStep(context, values.at(-1) ?? null, step));
  return values;
}

/** The value as a presenter sees it. A null on the way gives null. */
export async function readBinding(context: Context, binding: Binding): Promise<Value> {
  return follow(context, await rootOf(context, binding), binding.steps);
}

export async function isVisible(
  context: Context,
  { visible }: Pick<CompiledElement, 'visible'>,
): Promise<boolean> {
  return !visible || (await readBinding(context, visible)) === true;
}

/** The value as the acting role may be shown it: `@Restrict` hides objects, on the way or at the end. */
export async function shownBinding(context: Context, binding: Binding): Promise<Value> {
  return shownFrom(context, binding, await rootOf(context, binding));
}

/** As `shownBinding`, for a caller that already has the value of the variable or the function. */
export async function shownFrom(context: Context, binding: Binding, root: Value): Promise<Value> {
  const roots = await hideRestricted(context, [root]);
  const [value = null] = await shownAt(context, roots, binding.steps);
  const { type } = binding;
  const isObjects = value !== null && type.kind === 'collection' && type.element.kind === 'object';
  return isObjects ? restrict(context, value as Collection) : value;
}

/** What a path gives for each of many objects, in one statement at most for each of its steps. */
export async function shownAt(
  context: Context,
  objects: readonly Value[],
  steps: readonly PathStep[],
): Promise<readonly Value[]> {
  let values = objects;
  for (const step of steps) {
    const isToOne = step.kind === 'relationship' && !isToMany(step.relationship);
    const owners = isToOne ? values.filter((value) => value instanceof Entity) : [];
    const end = owners[0]?.shape.end(step.name);
    if (end) await (end.refers ? loadReferences : loadPartnerLists)(context, owners, end);
    const next: Value[] = [];
    for (const value of values) {
      // Awaiting a value that is already there would cost many times more than reading it.
      const read = readStep(context, value, step);
      next.push(read instanceof Promise ? await read : read);
    }
    values = isToOne ? await hideRestricted(context, next) : next;
  }
  return values;
}

async function hideRestricted(context: Context, values: Value[]): Promise<Value[]> {
  const entities = values.filter((value) => value instanceof Entity);
  const shape = entities[0]?.shape;
  if (!shape?.restrictions.has(context.actor.role)) return values;
  const allowed = new Set<Value>(await permitted(context, shape, entities));
  return values.map((value) => (allowed.has(value) ? value : null));
}

/** Whether `@Restrict` hides an object on the way, so that the user may neither see nor set it. */
export async function isRestricted(
  context: Context,
  binding: Binding,
  root?: Value,
): Promise<boolean> {
  const { shapes } = context.runtime;
  if (
    !binding.steps.some(({ object }) => shapes.find(object)?.restrictions.has(context.actor.role))
  )
    return false;
  let value = root ?? (await rootOf(context, binding));
  for (const step of binding.steps) {
    if (value !== null && (await hideRestricted(context, [value]))[0] === null) return true;
    value = await readStep(context, value, step);
  }
  return false;
}

/** The object that has the binding's last attribute or relationship. */
export async function holderOf(context: Context, binding: Binding): Promise<Entity | undefined> {
  const holder = await follow(context, await rootOf(context, binding), binding.steps.slice(0, -1));
  return holder instanceof Entity ? holder : undefined;
}

/**
 * The element that has the binding is for the message if there is nowhere to write. A `record` is
 * written to in place of the object that the binding leads to now.
 */
export async function writeBinding(
  context: Context,
  binding: Binding,
  value: Value,
  { file, line }: Pick<CompiledElement, 'file' | 'line'>,
  record?: Entity,
): Promise<void> {
  const last = binding.steps.at(-1);
  if (!last) {
    if (binding.kind === 'variable') context.variables[binding.variable.index] = value;
    return;
  }
  const holder = record ?? (await holderOf(context, binding));
  if (!holder) {
    if (value === null || value === false) return;
    const root = memberName(binding.kind === 'variable' ? binding.variable : binding.function);
    const path = [root, ...binding.steps.slice(0, -1).map(({ name }) => name)].join('.');
    throw new ProgramError(`${file}:${line} cannot set ${last.name}, because ${path} is null`);
  }
  if (last.kind === 'attribute') assign(context, holder, holder.shape.field(last.name).slot, value);
  if (last.kind !== 'relationship') return;
  const end = holder.shape.end(last.name);
  if (end.toMany)
    await assignMany(context, holder, end, value as Collection | null, relateByBinding);
  else await assignOne(context, holder, end, value as Entity | null, relateByBinding);
}
