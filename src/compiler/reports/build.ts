/** Turns checked reports into the plain data of `model/views`. */
import {
  type AppFunction,
  expected,
  type Report,
  type ReportParameter,
  type SelectOptions,
} from '../../model/index.ts';
import type { FunctionSymbol } from '../bind/symbols.ts';
import type { Diagnostic } from '../diagnostics/index.ts';
import type { CheckedReport } from './check.ts';
import type { CheckedParameter } from './parameters.ts';

const maxNameLength = 60;

/**
 * A short name of letters, digits and hyphens that stands for a text. Since it has a hyphen, it is
 * never that of a view which a program can name.
 */
export function nameFor(kind: string, text: string): string {
  if (/^[a-z\d]+$/i.test(text) && text.length <= maxNameLength) return `${kind}-${text}`;
  let hash = 0;
  for (const sign of text) hash = (Math.imul(hash, 31) + (sign.codePointAt(0) ?? 0)) >>> 0;
  const words = text.replace(/[^a-z\d]+/gi, '-').slice(0, maxNameLength);
  return `${kind}-${words}-${hash.toString(36)}`;
}

export function buildReport(
  { source, syntax, design, roles, parameters }: CheckedReport,
  functions: readonly AppFunction[],
  diagnostics: readonly Diagnostic[],
): Report {
  const { folder, name, description, formats, reference } = syntax;
  const view = nameFor('report', folder);
  const fault = diagnostics.find(
    ({ file, code }) => file === source.path && code === 'broken-report',
  );
  const functionOf = ({ index }: FunctionSymbol) => expected(functions[index], 'a function');
  return {
    folder,
    file: design,
    view,
    name,
    description,
    reference: reference?.text,
    roles,
    formats,
    parameters: parameters.map((each) => buildParameter(each, view, functionOf)),
    fault: fault && {
      message: fault.message.replace(/ The report will fail$/, ''),
      file: fault.file,
      line: fault.line,
    },
  };
}

function buildParameter(
  { name, label, type, choice, setter }: CheckedParameter,
  view: string,
  functionOf: (symbol: FunctionSymbol) => AppFunction,
): ReportParameter {
  let options: SelectOptions | undefined;
  if (choice) {
    const element = { kind: 'object', name: choice.object } as const;
    const source = choice.source && {
      kind: 'function' as const,
      function: functionOf(choice.source),
      steps: [],
      type: { kind: 'collection', element } as const,
    };
    options = { kind: 'collection', source, element, display: [choice.shown] };
  }
  const id = nameFor(`${view}-input`, name.text);
  return { id, name: name.text, label, type, options, setter: setter && functionOf(setter) };
}
