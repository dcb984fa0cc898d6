/** What a post has brought for each input, before any of it is converted. */
import type { Widget } from '../../../model/index.ts';
import { widgetsOf } from '../element-lookup.ts';
import { type Baseline, textDigest } from '../state/baseline.ts';
import type { InputOffer } from '../state/offers.ts';
import { uploadPrefix, type Visit } from '../state/visit.ts';
import type { Posted, Upload } from '../widget.ts';

export interface PostedInput {
  readonly widget: Widget;
  readonly offer: InputOffer;
  readonly text: string;
  /** Chosen now, or held since an earlier post. */
  readonly file?: Upload;
  /** Absent for an input with no binding, and on a page that release 0.1.0 stored. */
  readonly baseline?: Baseline;
  /** Whether it is known to have been left as it was shown. */
  readonly isUntouched: boolean;
}

/** In the order of the view. An input's token, and the name of its field, is its widget's id. */
export function postedInputs({ view, page, held }: Visit, posted: Posted): PostedInput[] {
  return (view ? widgetsOf(view) : []).flatMap((widget) => {
    const { id } = widget;
    const offer = page.offers?.[id]?.[id];
    if (offer?.kind !== 'input') return [];
    const text = posted.fields.get(id) ?? '';
    const file = posted.files.get(id) ?? (held.get(uploadPrefix + id)?.value as Upload | undefined);
    const baseline = page.baselines?.[id];
    const isUntouched = !file && baseline?.text === textDigest(text);
    return { widget, offer, text, file, baseline, isUntouched };
  });
}
