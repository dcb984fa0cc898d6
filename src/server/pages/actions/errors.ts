import { placeName } from '../../../model/index.ts';
import { type Context, type RunFailure, ValidationError } from '../../../runtime/index.ts';
import type { NotOffered } from '../state/offers.ts';
import type { ErrorReport } from '../state/page.ts';
import type { Visitor } from '../state/visit.ts';

/** What the user may be told of an error. The runtime has logged all of it. */
export function errorReportOf({ sourceOf }: Visitor, failure: RunFailure): ErrorReport {
  const { logId, message, calls, cause, place } = failure;
  const explanation = cause instanceof ValidationError ? cause.explanation : undefined;
  if (!sourceOf) return { logId, explanation };
  const text = place?.line && sourceOf(place.file)?.split(/\r\n?|\n/)[place.line - 1];
  const source = place && text ? { place: placeName(place), text: text.trim() } : undefined;
  return { logId, explanation, detail: { message, calls, source } };
}

export function logRefusal(context: Context, { message }: NotOffered): void {
  const { role, user } = context.actor;
  const text = `${role} ${user?.id ?? ''} asked for what they were not offered: ${message}`;
  context.log.force('WARNING', 'Refused Request', text);
}

export function recordRefusal({ runtime, actor }: Visitor, refusal: NotOffered): Promise<void> {
  return runtime.transaction({ actor }, (context) => {
    logRefusal(context, refusal);
    return Promise.resolve();
  });
}
