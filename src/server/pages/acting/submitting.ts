/** Takes in a view's inputs: all are converted and validated before any is bound. */
import type { Binding, Widget } from '../../../model/index.ts';
import { objection, type Value } from '../../../runtime/index.ts';
import { writeBinding } from '../bindings.ts';
import { widgetsOf } from '../parts.ts';
import { type InputOffer, NotOffered } from '../state/offers.ts';
import type { Draft } from '../state/page.ts';
import { uploadPrefix, type Visit } from '../state/visit.ts';
import type { Entry, Posted, Reading } from '../widget.ts';
import { kindOf } from '../widgets/index.ts';
import { ownWords } from '../wording.ts';

/** In the order of the view. An input's token, and the name of its field, is its widget's id. */
function offeredInputs({ view, page }: Visit): [Widget, InputOffer][] {
  return (view ? widgetsOf(view) : []).flatMap((widget): [Widget, InputOffer][] => {
    const offer = page.offers?.[widget.id]?.[widget.id];
    return offer?.kind === 'input' ? [[widget, offer]] : [];
  });
}

/** A browser cannot be given a chosen file back, so the page holds it until it has been bound. */
export function holdUploads(visit: Visit, { files }: Posted): void {
  for (const [id, file] of files) {
    if (typeof file !== 'string')
      visit.held.set(uploadPrefix + id, { type: { kind: 'blob' }, value: file });
  }
}

export function draftOf(visit: Visit, posted: Posted, problems: Draft['problems'] = {}): Draft {
  const typed = offeredInputs(visit).map(([{ id }]) => [id, posted.fields.get(id) ?? ''] as const);
  return { typed: Object.fromEntries(typed), problems };
}

export type Submission =
  | { readonly problems: Draft['problems'] }
  /** Binding is done. This is what the inputs still do once the action has run. */
  | { readonly finish: () => Promise<void> };

export async function submit(visit: Visit, posted: Posted): Promise<Submission> {
  const { x } = visit;
  const readings: [Widget, Exclude<Reading, { problem: string }>][] = [];
  const problems: Record<string, string> = {};
  for (const [widget, offer] of offeredInputs(visit)) {
    const reading = await read(visit, widget, offer, posted);
    const problem =
      'problem' in reading ? reading.problem : validate(visit, bindingOf(widget), reading.value);
    if (problem !== undefined) problems[widget.id] = problem;
    else if (!('problem' in reading)) readings.push([widget, reading]);
  }
  if (Object.keys(problems).length > 0) return { problems };

  for (const [widget, { value, unchanged }] of readings) {
    const binding = bindingOf(widget);
    if (binding && !unchanged) await writeBinding(x, binding, value, widget);
  }
  return {
    async finish() {
      for (const [, { afterwards }] of readings) await afterwards?.();
    },
  };
}

function bindingOf(widget: Widget): Binding | undefined {
  return 'binding' in widget ? widget.binding : undefined;
}

async function read(
  visit: Visit,
  widget: Widget,
  { options }: InputOffer,
  { fields, files }: Posted,
): Promise<Reading> {
  const { x } = visit;
  const say = ownWords(x);
  const text = fields.get(widget.id) ?? '';
  let chosen: Value = null;
  if (options && text !== '') {
    const option = Object.hasOwn(options, text) ? options[text] : undefined;
    if (!option) throw new NotOffered(`an option of ${widget.file}:${widget.line}`);
    chosen = await visit.fetch(option);
    if (chosen === null) return { problem: say('input.gone') };
  }
  const held = visit.held.get(uploadPrefix + widget.id)?.value as Entry['file'];
  const entry = { x, say, text, chosen, file: files.get(widget.id) ?? held };
  return (await kindOf(widget).read?.(widget, entry)) ?? { value: chosen };
}

function validate({ x }: Visit, binding: Binding | undefined, value: Value): string | undefined {
  const last = binding?.steps.at(-1);
  const shape = last && x.runtime.shapes.find(last.object);
  const field = last && shape?.findField(last.name);
  return shape && field && objection(x, shape, field, value);
}
