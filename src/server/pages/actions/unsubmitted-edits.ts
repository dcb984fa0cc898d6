/**
 * Keeps what the user has entered across a press that does not submit it. An edit stays in its input
 * unless the action has given that input a value, or another object.
 */
import type { Binding, Widget } from '../../../model/index.ts';
import { type Context, Entity, ProgramError, withSavepoint } from '../../../runtime/index.ts';
import { rootOf, valuesAlong } from '../bindings.ts';
import { pageTranslator } from '../display-text.ts';
import { bindingOf, findWidget } from '../element-lookup.ts';
import { inputState } from '../input-state.ts';
import { isSameVersion, type Version } from '../state/baseline.ts';
import { uploadPrefix, type Visit } from '../state/visit.ts';
import type { Posted } from '../widget.ts';
import { draftOf, holdUploads } from './form-submission.ts';

interface Reading {
  readonly version: Version;
  /** Where the value is kept, unless that is in a stored object. */
  readonly place?: readonly [slots: unknown[], index: number];
}

/** Undefined if the binding's function fails, as that of a hidden input may well do. */
async function readingOf(context: Context, widget: Widget, binding: Binding) {
  let reading: Reading | undefined;
  const read = async () => {
    const root = await rootOf(context, binding);
    const { version } = await inputState(context, widget, binding, root);
    const holder = (await valuesAlong(context, root, binding.steps)).at(-2);
    reading = { version, place: placeOf(context, binding, holder) };
  };
  await withSavepoint(context, read).catch((error: unknown) => {
    if (!(error instanceof ProgramError)) throw error;
  });
  return reading;
}

function placeOf(context: Context, binding: Binding, holder: unknown): Reading['place'] {
  const name = binding.steps.at(-1)?.name;
  if (name === undefined)
    return binding.kind === 'variable' ? [context.variables, binding.variable.index] : undefined;
  if (!(holder instanceof Entity) || holder.actual.stored) return undefined;
  const member = holder.shape.findField(name) ?? holder.shape.findEnd(name);
  return member && [holder.values, member.slot];
}

/**
 * An action that clears a field assigns null to what is null already, which no comparison can see.
 * The function that is returned ends the watch, and says whether there has been an assignment.
 */
function watchAssignment([slots, index]: NonNullable<Reading['place']>): () => boolean {
  const before = slots[index];
  const traits = { configurable: true, enumerable: true };
  const store = (value: unknown) =>
    Object.defineProperty(slots, index, { value, writable: true, ...traits });
  // Inputs that share a binding share its watch.
  const watch = Object.getOwnPropertyDescriptor(slots, index);
  let isAssigned = false;
  const set = (value: unknown) => {
    isAssigned = true;
    watch?.set?.(value);
    store(value);
  };
  Object.defineProperty(slots, index, { get: () => before, set, ...traits });
  return () => {
    store(slots[index]);
    return isAssigned;
  };
}

/** The function that is returned says whether a variable has since let go of a stored object. */
function watchRecords({ variables }: Context): () => boolean {
  const held = variables.flatMap((value, index) =>
    value instanceof Entity && value.stored ? { value, index } : [],
  );
  return () =>
    held.some(({ value, index }) => {
      const now = variables[index];
      return value.stored && !(now instanceof Entity && now.id === value.id);
    });
}

/** Call it before the action, and the function that it gives once the view is known to stay. */
export async function watchEdits(visit: Visit, posted: Posted): Promise<() => Promise<void>> {
  const { context, page, view } = visit;
  // An input that is hidden for now gets its edit back when it is shown again.
  const hidden = Object.entries(page.draft?.typed ?? {}).filter(([id]) => !page.offers?.[id]?.[id]);
  const typed = { ...Object.fromEntries(hidden), ...draftOf(visit, posted).typed };
  holdUploads(visit, posted);
  const uploads = new Map([...visit.held].filter(([key]) => key.startsWith(uploadPrefix)));

  const edits = [];
  for (const [id, text] of Object.entries(typed)) {
    const widget = findWidget(view, id);
    const binding = widget && bindingOf(widget);
    const read = async () => binding && readingOf(context, widget, binding);
    if (widget) edits.push({ id, text, binding, read, before: await read() });
  }
  const watched = edits.map((edit) => ({
    ...edit,
    wasAssigned: edit.before?.place && watchAssignment(edit.before.place),
  }));
  const hasLeftRecord = watchRecords(context);

  return async () => {
    const unassigned = watched.filter(({ wasAssigned }) => wasAssigned?.() !== true);
    const isOtherRecord = hasLeftRecord();
    const kept: Record<string, string> = {};
    let isAnyWithheld = false;
    for (const { id, text, binding, read, before } of unassigned) {
      const after = await read();
      if (binding && !(before && after && isSameVersion(before.version, after.version))) continue;
      // Nothing ties a plain variable to a record, so its text may have been meant for the old one.
      if (isOtherRecord && !before?.version.path[0]) isAnyWithheld = true;
      else kept[id] = text;
    }
    for (const id of Object.keys(kept)) {
      const upload = uploads.get(uploadPrefix + id);
      if (upload) visit.held.set(uploadPrefix + id, upload);
    }
    if (Object.keys(kept).length > 0) page.draft = { typed: kept, problems: {} };
    if (isAnyWithheld)
      context.alerts.push({ level: 'info', text: pageTranslator(context)('view.not_kept') });
  };
}
