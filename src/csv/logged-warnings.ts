import type { Context } from '../runtime/index.ts';
import { locatedMessage } from './csv-error.ts';
import { Warnings } from './warnings.ts';

/** A program has no place for a file's warnings, so they go to its log. */
export function loggedWarnings({ log }: Context, { namesLines = true } = {}): Warnings {
  return new Warnings((warning) => {
    const located = locatedMessage(namesLines ? warning : { ...warning, line: undefined });
    log.add('WARNING', ['CSV:', located, warning.remedy].filter(Boolean).join(' '));
  });
}
