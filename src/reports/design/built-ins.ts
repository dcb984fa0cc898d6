/** The parameters and variables that every dataset has. */
import type { ClassName } from '../java/index.ts';
import type { Moment, Parameter, Variable } from './dataset.ts';
import type { Expression } from './expression.ts';
import type { Position } from './outline.ts';

const parameterTypes: Readonly<Record<string, ClassName>> = {
  REPORT_LOCALE: 'Locale',
  REPORT_TIME_ZONE: 'TimeZone',
  REPORT_MAX_COUNT: 'Integer',
  REPORT_PARAMETERS_MAP: 'Map',
  IS_IGNORE_PAGINATION: 'Boolean',
  // These are Java objects that reports only pass on, and are null here.
  REPORT_CONNECTION: 'Object',
  REPORT_DATA_SOURCE: 'Object',
  REPORT_CONTEXT: 'Object',
  REPORT_SCRIPTLET: 'Object',
  REPORT_RESOURCE_BUNDLE: 'Object',
  REPORT_FORMAT_FACTORY: 'Object',
  REPORT_CLASS_LOADER: 'Object',
  REPORT_TEMPLATES: 'Object',
  JASPER_REPORT: 'Object',
  JASPER_REPORTS_CONTEXT: 'Object',
};

export function builtInParameters(at: Position): Parameter[] {
  return Object.entries(parameterTypes).map(([name, type]) => ({
    name,
    at,
    type,
    className: type,
    builtIn: true,
    defaultValue: undefined,
  }));
}

export function builtInVariables(at: Position, groups: readonly string[]): Variable[] {
  const constant = (value: number): Expression => ({
    at,
    references: [],
    sources: [],
    constant: undefined,
    evaluate: () => value,
  });
  const shared = { at, type: 'Integer', className: 'Integer', increment: undefined } as const;
  const setByFill = (name: string, reset: Moment, initialValue?: Expression): Variable => ({
    name,
    reset,
    calculation: 'system',
    value: undefined,
    initialValue,
    ...shared,
  });
  const count = (name: string, reset: Moment): Variable => ({
    name: `${name}_COUNT`,
    reset,
    calculation: 'count',
    value: constant(1),
    initialValue: constant(0),
    ...shared,
  });
  return [
    setByFill('PAGE_NUMBER', 'report', constant(1)),
    setByFill('COLUMN_NUMBER', 'page', constant(1)),
    setByFill('MASTER_CURRENT_PAGE', 'report'),
    setByFill('MASTER_TOTAL_PAGES', 'report'),
    count('REPORT', 'report'),
    count('PAGE', 'page'),
    count('COLUMN', 'column'),
    ...groups.map((name) => count(name, `group ${name}`)),
  ];
}
