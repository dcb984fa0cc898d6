/** What `helium report` is given: the report's name, and the values of its parameters. */
import type { CompiledProject } from '../host/index.ts';
import { type Argument, argumentOf, trustedText, typeOfParameter } from '../host/reports/index.ts';
import { closestName, isReportDesign, type Report } from '../model/index.ts';
import { type Context, ProgramError, scalarFromJson } from '../runtime/index.ts';
import { CommandFailure } from './errors.ts';

const misuse = (message: string, remedy: string) =>
  new CommandFailure(message, { exit: 'usage', remedy });

function choicesFor(name: string, known: readonly string[], what: string): string {
  const closest = closestName(name, known);
  if (closest !== undefined) return `Did you mean "${closest}"?`;
  return known.length > 0 ? `The ${what} are: ${known.join(', ')}.` : `There are no ${what}.`;
}

const withinReports = (path: string) => path.slice(path.indexOf('/') + 1);
const folderOf = (path: string) => path.slice(0, Math.max(0, path.lastIndexOf('/')));

/** The main file of a folder is its `master.jrxml`, or else its only design. */
export function findReport({ app, sources }: CompiledProject, name: string) {
  const paths = [...sources.files.map(({ path }) => path), ...sources.assets];
  const designs = [
    ...new Set([...paths.filter(isReportDesign), ...app.reports.map(({ file }) => file)]),
  ];
  const wanted = name
    .replaceAll('\\', '/')
    .replace(/^\.\/|\/$/g, '')
    .normalize();
  const isNamed = (path: string) =>
    [path, withinReports(path)].some((each) => each.normalize() === wanted);
  const named = designs.filter((path) => isNamed(path) || isNamed(folderOf(path)));
  const masters = named.filter((path) => path.endsWith('/master.jrxml'));
  const isOneFolder = new Set(named.map(folderOf)).size === 1;
  const [file, other] = isOneFolder && masters.length > 0 ? masters : named;
  if (file === undefined) {
    const known = [...new Set(designs.map((path) => withinReports(folderOf(path) || path)))];
    throw misuse(`There is no report "${name}".`, choicesFor(name, known, 'reports'));
  }
  if (other !== undefined)
    throw misuse(`"${name}" could be any of several files.`, `Name one: ${named.join(', ')}.`);
  return { file, report: app.reports.find((report) => report.file === file) };
}

/**
 * A parameter of `report.json` is read as its type, and any other is passed as text. One that is
 * left out or empty gets its default, as on a form.
 */
export async function readParameters(
  context: Context,
  pairs: readonly string[],
  declared: readonly string[],
  report: Report | undefined,
) {
  const texts = new Map<string, string>();
  for (const pair of pairs) {
    const [, key, text = ''] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (key === undefined) throw misuse(`--param ${pair} has no value.`, 'Write it as KEY=VALUE.');
    if (texts.has(key)) throw misuse(`"${key}" is given twice.`, 'Remove one of them.');
    if (key === 'schemaName') throw misuse('Every report is given "schemaName".', 'Use --schema.');
    if (!declared.includes(key)) {
      const known = declared.filter((each) => each !== 'schemaName');
      throw misuse(`The report has no parameter "${key}".`, choicesFor(key, known, 'parameters'));
    }
    texts.set(key, text);
  }
  const given = new Map(
    [...texts].map(([key, text]): [string, Argument] => [key, trustedText(text || null)]),
  );
  for (const parameter of report?.parameters ?? []) {
    const { name } = parameter;
    const type = typeOfParameter(parameter);
    const text = texts.get(name) ?? '';
    try {
      const value = scalarFromJson(text === '' ? null : text, type, context);
      given.set(name, await argumentOf(context, value, type, true));
    } catch (error) {
      if (!(error instanceof ProgramError)) throw error;
      throw misuse(`--param ${name}: ${error.message}`, `Give a ${parameter.type}.`);
    }
  }
  return { given: [...given], user: texts.get('USER_APP_ROLE_ID') ?? null };
}
