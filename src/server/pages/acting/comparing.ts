/** Decides what becomes of an entry, from what its user started with and what is stored now. */
import type { Binding, Say, Widget } from '../../../model/index.ts';
import type { Context } from '../../../runtime/index.ts';
import { isWithheld, shownBinding } from '../bindings.ts';
import type { InputState } from '../input-state.ts';
import { type Baseline, isSamePath } from '../state/baseline.ts';
import type { PageText } from '../texts.ts';
import { valueDigest } from '../value-digest.ts';
import type { Reading } from '../widget.ts';
import { kindOf } from '../widgets/index.ts';
import { ownWords, textOf } from '../wording.ts';

export interface Comparison {
  readonly widget: Widget;
  readonly binding: Binding;
  readonly baseline: Baseline;
  readonly now: InputState;
  /** Whether the control was sent other than as it was shown. */
  readonly isEdited: boolean;
}

export interface Conflict {
  readonly conflict: string;
  /** What the user is told of, and so may overwrite. */
  readonly acknowledged: Baseline;
}

/** For an input on a stored object. */
export async function compare(
  context: Context,
  comparison: Comparison,
  reading: Reading,
): Promise<Reading | Conflict> {
  const { baseline, now, isEdited } = comparison;
  const { path, digest } = now.version;
  const leaveAlone = { value: now.value, unchanged: true };
  const isSameObject = isSamePath(path, baseline.path);
  const isAsShown = isSameObject && digest === baseline.digest;

  if (!isEdited) {
    if (!isAsShown || 'problem' in reading) return leaveAlone;
    // A checkbox cannot show null, and apps count on it to bind false.
    return now.value === null && reading.value === false
      ? reading
      : { ...reading, unchanged: true };
  }

  if ('problem' in reading) return reading;
  const entered = await valueDigest(context, reading.value);
  if (entered === digest) return { ...reading, unchanged: true };
  // The app's own variable or function has chosen another object, which is no one's edit.
  if (isAsShown || path[0]?.id !== baseline.path[0]?.id) return reading;
  // The text differs, as `1.50` does from `1.5`, but the value is the one that was shown.
  if (entered === baseline.digest) return leaveAlone;
  if (isSameObject && (await isStillBlank(context, comparison))) return reading;
  const conflict = await conflictMessage(context, comparison, isSameObject);
  return { conflict, acknowledged: now.version };
}

/** Someone else's form may have turned a null into a value that looks the same. */
async function isStillBlank(
  context: Context,
  { widget, baseline, now }: Comparison,
): Promise<boolean> {
  const blank = kindOf(widget).blank ?? '';
  return now.value === blank && baseline.digest === (await valueDigest(context, null));
}

async function conflictMessage(
  context: Context,
  comparison: Comparison,
  isSameObject: boolean,
): Promise<string> {
  const say = ownWords(context);
  const cause = say(isSameObject ? 'conflict.changed' : 'conflict.relinked');
  if (await isWithheld(context, comparison.binding)) return `${cause} ${say('conflict.withheld')}`;
  const sentences = [
    cause,
    await currentValue(context, say, comparison),
    say('conflict.submit_again'),
  ];
  return sentences.filter(Boolean).join(' ');
}

/** The message is stored with the page, and stands under the field. */
const mostQuoted = 500;

async function currentValue(
  context: Context,
  say: Say<PageText>,
  { widget, binding, now: { value } }: Comparison,
): Promise<string | undefined> {
  if (value !== null && (await shownBinding(context, binding)) === null) return undefined;
  const kind = kindOf(widget);
  const text = kind.describe
    ? await kind.describe(widget, context, value)
    : textOf(context, value, binding.type);
  if (text === undefined) return undefined;
  if (text === '') return say('conflict.now_empty');
  const quoted =
    text.length > mostQuoted
      ? `${text.slice(0, mostQuoted).replace(/\p{Surrogate}$/u, '')}…`
      : text;
  return say('conflict.now', { value: quoted });
}
