/**
 * Detects edit conflicts, by comparing an entry with what its user started from and what is stored
 * now.
 */
import type { Binding, Translator, Widget } from '../../../model/index.ts';
import type { Context } from '../../../runtime/index.ts';
import { isRestricted, shownFrom } from '../bindings.ts';
import type { InputState } from '../input-state.ts';
import { type Baseline, isSamePath } from '../state/baseline.ts';
import type { PageText } from '../texts.ts';
import { valueDigest } from '../value-digest.ts';
import type { InputReading } from '../widget.ts';
import { kindOf } from '../widgets/index.ts';
import { pageTranslator, textOf } from '../display-text.ts';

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
  /** The stored version that the user is told of, and so may overwrite by submitting again. */
  readonly acknowledged: Baseline;
}

/** For an input on a stored object. */
export async function compareWithStored(
  context: Context,
  comparison: Comparison,
  reading: InputReading,
): Promise<InputReading | Conflict> {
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
  if (isAsShown) return reading;
  // A field that showed no stored object may be given one by the app, which is no one's edit.
  const shown = baseline.path[path.length - 1];
  const isOtherRecord = shown?.stored === true && shown.id !== path.at(-1)?.id;
  if (!isOtherRecord && path[0]?.id !== baseline.path[0]?.id) return reading;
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
  const translate = pageTranslator(context);
  const cause = translate(isSameObject ? 'conflict.changed' : 'conflict.relinked');
  if (await isRestricted(context, comparison.binding, comparison.now.root))
    return `${cause} ${translate('conflict.withheld')}`;
  const sentences = [
    cause,
    await currentValue(context, translate, comparison),
    translate('conflict.submit_again'),
  ];
  return sentences.filter(Boolean).join(' ');
}

/**
 * The limit on a quoted value, since the message is stored with the page and shown under the field.
 */
const maxQuotedLength = 500;

async function currentValue(
  context: Context,
  translate: Translator<PageText>,
  { widget, binding, now: { value, root } }: Comparison,
): Promise<string | undefined> {
  if (value !== null && (await shownFrom(context, binding, root)) === null) return undefined;
  const kind = kindOf(widget);
  const text = kind.describe
    ? await kind.describe(widget, context, value)
    : textOf(context, value, binding.type);
  if (text === undefined) return undefined;
  if (text === '') return translate('conflict.now_empty');
  const quoted =
    text.length > maxQuotedLength
      ? `${text.slice(0, maxQuotedLength).replace(/\p{Surrogate}$/u, '')}…`
      : text;
  return translate('conflict.now', { value: quoted });
}
