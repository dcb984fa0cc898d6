import { CsvError } from '../../../csv/index.ts';
import { errorCode } from '../../../database/index.ts';
import { placeName } from '../../../model/index.ts';
import {
  Conflict,
  type Context,
  type RunFailure,
  ValidationError,
} from '../../../runtime/index.ts';
import { pageTranslator } from '../display-text.ts';
import type { NotOffered } from '../state/offers.ts';
import type { ErrorReport } from '../state/page.ts';
import type { Visitor } from '../state/visit.ts';
import type { PageText } from '../texts.ts';

/** What the user may be told of an error. The runtime has logged all of it. */
export function errorReportOf({ sourceOf }: Visitor, failure: RunFailure): ErrorReport {
  const { logId, message, calls, cause, place } = failure;
  const explanation = cause instanceof ValidationError ? cause.explanation : undefined;
  if (!sourceOf) return { logId, explanation };
  const text = place?.line && sourceOf(place.file)?.split(/\r\n?|\n/)[place.line - 1];
  const source = place && text ? { place: placeName(place), text: text.trim() } : undefined;
  return { logId, explanation, detail: { message, calls, source } };
}

/**
 * What to say when a press has failed through no fault of the app, and the user can do something
 * about it. PostgreSQL's own words name tables and other people's values, so they are not passed on.
 */
export function mistakeOf(context: Context, { cause }: RunFailure): string | undefined {
  if (cause instanceof ValidationError) return cause.explanation;
  if (cause instanceof CsvError) return cause.message;
  const translate = pageTranslator(context);
  if (cause instanceof Conflict) return translate('view.conflict');
  const text = textsOfCodes[errorCode(cause) ?? ''];
  return text && translate(text);
}

/** A unique index, and a foreign key that forbids a deletion. Only a script makes those. */
const textsOfCodes: Partial<Record<string, PageText>> = {
  '23505': 'view.not_unique',
  '23001': 'view.in_use',
  '23503': 'view.in_use',
};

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
