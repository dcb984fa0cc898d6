import { type Location, locationName } from '../source.ts';
import { error, warning } from './entry.ts';
import { didYouMean } from './spelling.ts';

export const annotationDiagnostics = {
  'unknown-annotation': error(
    'An annotation does not exist, or does not belong on this kind of declaration.',
    (name: string, place: string, known: Iterable<string>) => ({
      message: `@${name} is not an annotation for ${place}`,
      hint: didYouMean(name, known),
    }),
  ),
  'annotation-arguments': error(
    'An annotation has the wrong number or kind of arguments.',
    (name: string, example: string) => ({
      message: `@${name} has the wrong arguments`,
      hint: `write it as ${example}`,
    }),
  ),
  'annotation-signature': error(
    'An annotated function does not have a signature that the annotation calls for.',
    (name: string, signatures: readonly string[]) => ({
      message: `This function does not have the signature that @${name} needs`,
      hint: `declare it as ${signatures.join(' or ')}`,
    }),
  ),
  'duplicate-entry-point': error(
    'Two functions claim one route, callback, gateway or role, so one of them could never be called.',
    (what: string, first: Location) => ({
      message: `There is already a function for ${what}, at ${locationName(first)}`,
    }),
  ),
  'duplicate-sms-receiver': warning(
    'An inbound SMS finds its function by the description, so only the first with each is called.',
    (annotation: string, first: Location) => ({
      message: `This function is never called, because ${annotation} is also at ${locationName(first)}`,
      hint: 'give each function a description of its own',
    }),
  ),
  'invalid-route': error(
    'A path parameter needs a function parameter of its name. Other primitives come from the query, and only POST and PUT take a body: one object, collection of objects, `json` or `jsonarray`.',
    (message: string, hint: string | undefined) => ({ message, hint }),
  ),
  'unknown-response-path': warning(
    'A path in `@ResponseExpand` or `@ResponseExclude` names something that the returned type does not have, and has no effect.',
    (what: string, owner: string, name: string, known: Iterable<string>) => ({
      message: `${owner} has no ${what} "${name}"`,
      hint: didYouMean(name, known),
    }),
  ),
  'invalid-schedule': error(
    'A schedule has five fields: minute, hour, day of the month, month and day of the week.',
    (problem: string) => ({
      message: `This schedule is invalid: ${problem}`,
      hint: 'write "minute hour day-of-month month day-of-week", as in "30 6 * * 1-5"',
    }),
  ),
};
