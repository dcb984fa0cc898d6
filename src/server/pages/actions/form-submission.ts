/**
 * Submits a view's inputs: all are converted, checked for conflicts and validated before any is
 * bound.
 */
import type { Binding } from '../../../model/index.ts';
import { type Context, type Entity, violation, type Value } from '../../../runtime/index.ts';
import { writeBinding } from '../bindings.ts';
import { findStored, type InputState, inputState } from '../input-state.ts';
import { bindingOf } from '../element-lookup.ts';
import { NotOffered } from '../state/offers.ts';
import type { Draft } from '../state/page.ts';
import { uploadPrefix, type Visit } from '../state/visit.ts';
import type { Posted, InputReading } from '../widget.ts';
import { kindOf } from '../widgets/index.ts';
import { pageTranslator } from '../display-text.ts';
import { compareWithStored, type Conflict } from './edit-conflicts.ts';
import { type PostedInput, postedInputs } from './posted-inputs.ts';
import { hasLeft, rootFor } from './shown-records.ts';

/** A browser cannot be given a chosen file back, so the page holds it until it has been bound. */
export function holdUploads(visit: Visit, { files }: Posted): void {
  for (const [id, file] of files) {
    if (typeof file !== 'string')
      visit.held.set(uploadPrefix + id, { type: { kind: 'blob' }, value: file });
  }
}

/** Why the action is not to run. */
type Refusal = Pick<Draft, 'problems' | 'objectGone'>;

/** Untouched inputs are left out, so that they are shown with their current values. */
export function draftOf(visit: Visit, posted: Posted, refusal: Refusal = { problems: {} }): Draft {
  const edited = postedInputs(visit, posted).filter(({ isUntouched }) => !isUntouched);
  return {
    typed: Object.fromEntries(edited.map(({ widget, text }) => [widget.id, text])),
    problems: refusal.problems,
    objectGone: refusal.objectGone ?? visit.page.draft?.objectGone,
  };
}

/** The edits that a trigger has refused, for an action that caught the error and so did not fail. */
export function revertedEdits(visit: Visit, posted: Posted): Draft | undefined {
  const { reverted } = visit.context.work.triggers;
  if (reverted.size === 0) return undefined;
  const typed = postedInputs(visit, posted).flatMap(({ widget, text, baseline, isUntouched }) =>
    !isUntouched && reverted.has(baseline?.path.at(-1)?.id ?? '')
      ? [[widget.id, text] as const]
      : [],
  );
  return typed.length > 0 ? { typed: Object.fromEntries(typed), problems: {} } : undefined;
}

export type Submission =
  | Refusal
  /** Binding is done. `finish` does the inputs' remaining work once the action has run. */
  | { readonly finish: () => Promise<void> };

/** The record is found before anything is bound, since binding may lead the path elsewhere. */
type Accepted = Exclude<InputReading, { problem: string }> & { readonly record?: Entity };

/** `hasItem` is for the action of a row or the like, which has an object of its own to act on. */
export async function submit(visit: Visit, posted: Posted, hasItem: boolean): Promise<Submission> {
  const { context, page } = visit;
  const translate = pageTranslator(context);
  const inputs = postedInputs(visit, posted);
  const problems: Record<string, string> = {};
  const orphans = new Set<PostedInput>();
  const refuseAsGone = (): Refusal => {
    for (const input of orphans)
      if (hasEntry(input)) problems[input.widget.id] = translate('conflict.object_gone');
    context.alerts.push({ level: 'warning', text: translate('view.object_gone') });
    return { problems, objectGone: true };
  };

  // This comes before any function of the app, which may well fail without its object.
  const wasTold = page.draft?.objectGone === true;
  let isRootDeleted = false;
  for (const input of inputs) {
    const position = await firstDeleted(context, input);
    if (position !== undefined) orphans.add(input);
    isRootDeleted ||= position === 0;
  }
  if (isRootDeleted && !wasTold) return refuseAsGone();

  const accepted: [PostedInput, Accepted][] = [];
  for (const input of inputs) {
    const outcome = orphans.has(input) ? 'orphan' : await checkInput(visit, input, wasTold);
    const { id } = input.widget;
    if (outcome === 'orphan') orphans.add(input);
    else if ('problem' in outcome) problems[id] = outcome.problem;
    else if ('conflict' in outcome) {
      problems[id] = outcome.conflict;
      (page.baselines ??= {})[id] = outcome.acknowledged;
    } else accepted.push([input, outcome]);
  }
  const edits = accepted.filter(([{ isUntouched }]) => !isUntouched);
  // A user who has been told that the object is gone may do other work on the page, but repeating
  // the same press is refused again.
  const lacksRoot = isRootDeleted || [...orphans].some(({ baseline }) => !baseline?.path[0]);
  const isSamePress = lacksRoot && edits.length === 0 && !hasItem;
  if (isSamePress || [...orphans].some(hasEntry)) return refuseAsGone();
  if (Object.keys(problems).length > 0) return { problems };

  // Edits are written last, since an edited input may share its binding with an untouched one, or
  // change the object that the other is bound to.
  const untouched = accepted.filter(([{ isUntouched }]) => isUntouched);
  const written = new Map<Entity, Binding>();
  for (const [{ widget, baseline, isUntouched }, { value, unchanged, record }] of [
    ...untouched,
    ...edits,
  ]) {
    if (page.isFormIncomplete && baseline?.path.at(-1)?.stored) continue;
    const binding = bindingOf(widget);
    if (!binding || unchanged) continue;
    await writeBinding(context, binding, value, widget, record);
    if (record && !isUntouched) written.set(record, binding);
  }
  for (const [record, binding] of written) {
    if (!(await hasLeft(context, binding, record))) continue;
    context.alerts.push({ level: 'info', text: translate('view.earlier_record') });
    break;
  }
  // Its variables have been bound, since that may be what mends it. Nothing else may act on half a form.
  if (page.isFormIncomplete) {
    context.alerts.push({ level: 'warning', text: translate('view.incomplete') });
    return { problems };
  }
  return {
    async finish() {
      for (const [, { afterwards }] of accepted) await afterwards?.();
    },
  };
}

/** Whether the user has entered something that would be lost. */
function hasEntry({ isUntouched, text, file }: PostedInput): boolean {
  return !isUntouched && (text !== '' || file !== undefined);
}

/** The position of the first deleted object on the path that the input was shown with. */
async function firstDeleted(
  context: Context,
  { baseline }: PostedInput,
): Promise<number | undefined> {
  for (const [position, object] of baseline?.path.entries() ?? [])
    if (object.stored && !(await findStored(context, object))) return position;
  return undefined;
}

/** An orphan is an input whose binding no longer leads to an object. */
async function checkInput(
  visit: Visit,
  input: PostedInput,
  wasTold: boolean,
): Promise<InputReading | Accepted | Conflict | 'orphan'> {
  const { context } = visit;
  const { widget, baseline, isUntouched } = input;
  const binding = bindingOf(widget);
  if (!binding) return read(visit, input);
  const now = await inputState(context, widget, binding, await rootFor(context, binding, input));
  if (baseline && now.lacksObject) {
    const isCutShort = baseline.path[now.version.path.length]?.stored === true;
    if (isCutShort || wasTold) return 'orphan';
  }
  const reading = await read(visit, input, now);
  const outcome =
    baseline && now.isShared
      ? await compareWithStored(
          context,
          { widget, binding, baseline, now, isEdited: !isUntouched },
          reading,
        )
      : reading;
  if (!('value' in outcome)) return outcome;
  const problem = validate(context, binding, outcome.value);
  return problem === undefined ? { ...outcome, record: now.record } : { problem };
}

async function read(
  visit: Visit,
  { widget, offer: { options }, text, file, baseline, isUntouched }: PostedInput,
  now?: InputState,
): Promise<InputReading> {
  const { context } = visit;
  const translate = pageTranslator(context);
  let chosen: Value = null;
  if (options && text !== '') {
    const option = Object.hasOwn(options, text) ? options[text] : undefined;
    if (!option) throw new NotOffered(`an option of ${widget.file}:${widget.line}`);
    chosen = await visit.fetch(option);
    if (chosen === null) return { problem: translate('input.gone') };
  }
  const isEdited = baseline !== undefined && !isUntouched;
  const entry = { context, translate, text, chosen, file, isEdited, bound: now?.bound ?? null };
  return (await kindOf(widget).read?.(widget, entry)) ?? { value: chosen };
}

function validate(context: Context, binding: Binding, value: Value): string | undefined {
  const last = binding.steps.at(-1);
  const shape = last && context.runtime.shapes.find(last.object);
  const field = last && shape?.findField(last.name);
  return shape && field && violation(context, shape, field, value);
}
