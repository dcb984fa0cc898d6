/**
 * Reads `.env`. Node 20's own parser loses the variable after a line of spaces, and an app whose
 * DATABASE_URL is lost would quietly use the embedded database.
 */
import { Failure } from '../model/index.ts';

export const environmentFile = '.env';

const quoted = String.raw`"(?<double>[^"]*)"|'(?<single>[^']*)'`;
/** A value without quotes runs to a `#` that follows a space, so a password in a URL may hold one. */
const assignment = String.raw`(?:export +)?(?<name>[\w.-]+)[^\S\n]*=(?:[^\S\n]*(?:${quoted})|(?<bare>.*?))`;
/**
 * Other tools keep commands in this file too, so only a line that looks like a variable is
 * reported.
 */
const mistake = String.raw`(?<unassigned>[A-Z][A-Z\d_]*)\b.*`;
const entry = new RegExp(
  String.raw`^[^\S\n]*(?:${assignment}(?:[^\S\n]+#.*|[^\S\n]*)|${mistake})$`,
  'gm',
);

export function parseEnvironment(text: string): Record<string, string> {
  const variables = [...text.matchAll(entry)].map(({ groups = {}, index }) => {
    const { name, double, single, bare = '', unassigned = '' } = groups;
    const refuse = (message: string, remedy: string): never => {
      const line = text.slice(0, index).split('\n').length;
      throw new Failure(message, { remedy, place: { file: environmentFile, line } });
    };
    if (name === undefined)
      return refuse(`${unassigned} has no "=".`, `Write ${unassigned}=value.`);
    if (/^\s*["']/.test(bare)) {
      refuse(
        `The quotes around the value of ${name} do not match.`,
        'End it with the quote that begins it, and use the other kind around a value that holds one.',
      );
    }
    return [name, double?.replaceAll('\\n', '\n') ?? single ?? bare.trim()] as const;
  });
  return Object.fromEntries(variables);
}
