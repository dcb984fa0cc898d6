import type { Report, ReportParameter, ScalarType } from '../../model/index.ts';
import { type Context, translate } from '../../runtime/index.ts';
import type { Arguments } from './arguments.ts';

/** One report, for one reader. Jobs store it, so later releases must be able to read it. */
export interface ReportRun {
  readonly file: string;
  /** Of the document. */
  readonly title: string;
  readonly arguments: Arguments;
  /** The id of the acting user's role object. */
  readonly user: string | null;
  readonly locale: string;
  readonly timeZone: string;
}

/** A report of `jasper-reports/`, for whoever is acting. A parameter that is left empty gets its default. */
export function runFor(
  context: Context,
  { file, name }: Pick<Report, 'file' | 'name'>,
  given: Arguments,
): ReportRun {
  const { actor, locale, timeZone } = context;
  const title = translate(context, { key: name, locals: [] });
  const filled = given.filter(([, { text }]) => text !== null);
  return { file, title, arguments: filled, user: actor.user?.id ?? null, locale, timeZone };
}

export function typeOfParameter({ type }: Pick<ReportParameter, 'type'>): ScalarType {
  return { kind: type === 'boolean' ? 'bool' : type };
}
