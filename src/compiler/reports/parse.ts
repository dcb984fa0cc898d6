/** Reads a `report.json`. What it names in the app is checked later. */
import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import {
  type Report,
  type ReportFormat,
  reportFormats,
  type ReportParameter,
  reportParameterTypes,
  shownReportsFolder,
  suppliedParameters,
} from '../../model/index.ts';
import { type Diagnostic, reporter } from '../diagnostics/index.ts';
import type { SourceFile, Span } from '../source.ts';
import type { Name } from '../syntax/tree.ts';
import { type Complaint, JsonObject, spanOf } from './json-object.ts';

const reportKeys = [
  ...['name', 'description', 'referenceName', 'rolesAllowed', 'parameters', 'hiddenFormats'],
  ...['menuItemName', 'menuGroupName', 'menuItemIconName', 'menuItemOrder'],
  // These arrange the buttons of Helium's own page, and are accepted without effect.
  ...['actionsDisplay', 'actionsLabel'],
];

const parameterKeys = [
  ...['parameterName', 'displayName', 'type'],
  ...['searchType', 'searchSource', 'searchDestination'],
];

export interface ParameterSyntax {
  readonly name: Name;
  readonly label: string;
  readonly type: ReportParameter['type'];
  readonly searchType: Name | undefined;
  readonly searchSource: Name | undefined;
  readonly searchDestination: Name | undefined;
}

export interface ReportSyntax extends Pick<Report, 'folder' | 'name' | 'description' | 'formats'> {
  /** As a member of `DSL_REPORTS`. */
  readonly reference: Name | undefined;
  readonly roles: readonly Name[] | undefined;
  readonly parameters: readonly ParameterSyntax[];
  readonly menu: Readonly<Record<'item' | 'group' | 'icon', Name | undefined>> & {
    readonly order: number | undefined;
  };
}

export interface ReportFile {
  readonly source: SourceFile;
  /** Absent if the file is not a JSON object. */
  readonly syntax?: ReportSyntax;
  readonly diagnostics: Diagnostic[];
}

interface Complaints {
  readonly ignore: Complaint;
  readonly refuse: Complaint;
}

export function parseReportFile(source: SourceFile): ReportFile {
  const diagnostics: Diagnostic[] = [];
  const report = reporter(source, diagnostics);
  const root = objectIn(source.text, (span, problem) => report(span, 'invalid-report', problem));
  const folder = source.path.slice(shownReportsFolder.length + 1, -'/report.json'.length);
  const complaints: Complaints = {
    ignore: (span, message, hint) => report(span, 'doubtful-report', message, hint),
    refuse: (span, message, hint) => report(span, 'broken-report', message, hint),
  };
  return { source, syntax: root && readReport(root, folder, complaints), diagnostics };
}

/** Comments and a comma after the last member are let pass, since they leave no doubt. */
function objectIn(text: string, complain: Complaint): Node | undefined {
  const start: Span = { start: 0, end: 0 };
  const errors: ParseError[] = [];
  try {
    const root = parseTree(text, errors, { allowTrailingComma: true });
    const [first] = errors;
    if (first) {
      const words = printParseErrorCode(first.error).replace(/\B[A-Z]/g, ' $&');
      complain({ start: first.offset, end: first.offset + first.length }, words.toLowerCase());
    } else if (root?.type === 'object') return root;
    else complain(start, 'it must be an object, in { and }');
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    complain(start, 'it is nested too deeply');
  }
  return undefined;
}

function readReport(root: Node, folder: string, complaints: Complaints): ReportSyntax {
  const { ignore, refuse } = complaints;
  const json = new JsonObject(root, reportKeys, ignore);
  const allowed = json.texts('rolesAllowed');
  // A slip must not open the report to every role.
  const typo = allowed ? undefined : [...json.unknown].find(([key]) => /rol|allow/i.test(key))?.[1];
  if (typo) ignore(typo, 'No role is offered the report until this key is spelt "rolesAllowed"');
  const parameters = new Map<string, ParameterSyntax>();
  for (const node of json.list('parameters') ?? []) {
    const parameter = readParameter(node, complaints);
    if (!parameter) continue;
    const { name } = parameter;
    if (suppliedParameters.some((supplied) => supplied === name.text))
      ignore(name, `Every report is given "${name.text}", so the user is not asked for it`);
    else if (parameters.has(name.text)) refuse(name, `Two parameters are named "${name.text}"`);
    else parameters.set(name.text, parameter);
  }
  return {
    folder,
    name: json.text('name')?.text ?? folder,
    description: json.text('description')?.text,
    reference: referenceOf(json.text('referenceName'), ignore),
    roles: typo ? [] : allowed,
    formats: formatsWithout(json.texts('hiddenFormats') ?? [], ignore),
    parameters: [...parameters.values()],
    menu: {
      item: json.text('menuItemName'),
      group: json.text('menuGroupName'),
      icon: json.text('menuItemIconName'),
      order: orderOf(json.text('menuItemOrder'), ignore),
    },
  };
}

function readParameter(node: Node, { ignore, refuse }: Complaints): ParameterSyntax | undefined {
  const json = node.type === 'object' ? new JsonObject(node, parameterKeys, ignore) : undefined;
  const [name, written] = [json?.text('parameterName'), json?.text('type')];
  const type = reportParameterTypes.find((each) => each === written?.text.trim().toLowerCase());
  if (!json || !name) refuse(spanOf(node), 'A parameter must be an object with a "parameterName"');
  else if (!type) {
    const hint = `the types are ${reportParameterTypes.join(', ')}; a number is asked for as a string`;
    const problem = written ? `the unknown type "${written.text}"` : 'no "type"';
    refuse(written ?? name, `The parameter "${name.text}" has ${problem}`, hint);
  } else {
    // Without its source, a list would offer every object.
    const typo = [...json.unknown].find(([key]) => /search|source/i.test(key))?.[1];
    if (typo) refuse(typo, `What may be chosen for "${name.text}" is in doubt`);
    return {
      name,
      label: json.text('displayName')?.text ?? name.text,
      type,
      searchType: json.text('searchType', refuse),
      searchSource: json.text('searchSource', refuse),
      searchDestination: json.text('searchDestination', refuse),
    };
  }
  return undefined;
}

function referenceOf(name: Name | undefined, ignore: Complaint): Name | undefined {
  if (!name) return undefined;
  const text = name.text.replace(/[\s-]/g, '_');
  if (!/^[\p{L}_][\p{L}\p{N}_]*$/u.test(text))
    ignore(name, `A program cannot write DSL_REPORTS.${text}`, 'use letters, digits and spaces');
  else if (name.text.includes('_'))
    ignore(name, 'Helium refuses an underscore in "referenceName"', 'write a space for it');
  return { ...name, text };
}

function formatsWithout(hidden: readonly Name[], ignore: Complaint): ReportFormat[] {
  const formats = new Set<ReportFormat>(reportFormats);
  for (const name of hidden) {
    const word = name.text.trim().toLowerCase();
    const format = reportFormats.find((each) => each === word.replace(/^(xls|excel)$/, 'xlsx'));
    if (format) formats.delete(format);
    else ignore(name, `There is no format "${name.text}" to hide`, 'write HTML, PDF or XLSX');
  }
  return [...formats];
}

function orderOf(order: Name | undefined, ignore: Complaint): number | undefined {
  if (!order) return undefined;
  if (/^\s*-?\d{1,9}\s*$/.test(order.text)) return Number(order.text);
  ignore(order, '"menuItemOrder" is not a whole number, and is ignored');
  return undefined;
}
