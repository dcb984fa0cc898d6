/** The reports of `jasper-reports/`, and the widgets of the views that the compiler makes for them. */
import type { AppFunction } from '../units.ts';
import type { AssetPath, TranslationKey, WidgetElement } from './compiled-element.ts';
import type { SelectOptions } from './select-options.ts';

export const attachedReportsFolder = 'builtin-reports';
export const shownReportsFolder = 'jasper-reports';

/** Every report is given these, whatever its caller passes. */
export const suppliedParameters = ['schemaName', 'USER_APP_ROLE_ID'] as const;

export const reportFormats = ['html', 'pdf', 'xlsx'] as const;

export type ReportFormat = (typeof reportFormats)[number];

export const reportParameterTypes = ['boolean', 'date', 'datetime', 'string', 'uuid'] as const;

export interface ReportParameter {
  /** Of its input. */
  readonly id: string;
  readonly name: string;
  readonly label: TranslationKey;
  readonly type: (typeof reportParameterTypes)[number];
  /** For a `uuid` that is chosen from a list. */
  readonly options?: SelectOptions;
  /** The `searchDestination`, which is given the value before any list is made. */
  readonly setter?: AppFunction;
}

export interface Report {
  /** Within `jasper-reports/`. */
  readonly folder: string;
  /** Its `master.jrxml`. */
  readonly file: AssetPath;
  /** The name of the view that shows it. */
  readonly view: string;
  readonly name: TranslationKey;
  readonly description?: TranslationKey;
  /** Its member of `DSL_REPORTS`. */
  readonly reference?: string;
  /** As named in `@Role`. Without them, it is for every role. */
  readonly roles?: readonly string[];
  /** Those that its view offers. */
  readonly formats: readonly ReportFormat[];
  readonly parameters: readonly ReportParameter[];
  /** The mistake in its `report.json` that keeps it from running. */
  readonly fault?: { readonly message: string; readonly file: string; readonly line: number };
}

export interface ReportList extends WidgetElement {
  readonly kind: 'reportlist';
  readonly reports: readonly Report[];
}

/** A report's form, and its pages. */
export interface ReportViewer extends WidgetElement {
  readonly kind: 'report';
  readonly report: Report;
  readonly widgets: readonly ReportInput[];
}

export interface ReportInput extends WidgetElement {
  readonly kind: 'reportinput';
  readonly report: Report;
  readonly parameter: ReportParameter;
}

export function mayRunReport({ roles }: Report, role: string): boolean {
  return roles?.includes(role) ?? true;
}

export function isReportDesign(path: string): boolean {
  return /^(jasper|builtin)-reports\/.*\.jrxml$/is.test(path);
}

/** The file that an e-mail names by its path within `builtin-reports/`. */
export function findAttachedReport(designs: readonly string[], name: string): string | undefined {
  const path = `${attachedReportsFolder}/${name.replaceAll('\\', '/').replace(/^\.?\//, '')}`;
  return designs.find((design) => design.normalize() === path.normalize());
}
