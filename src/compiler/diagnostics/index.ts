/** The catalogue of diagnostics, and their collection. A code, once released, keeps its meaning. */
import { positionOf, type SourceFile, type Span } from '../source.ts';
import { annotationDiagnostics } from './annotations.ts';
import { declarationDiagnostics } from './declarations.ts';
import type { Entry, Severity } from './entry.ts';
import { functionDiagnostics } from './functions.ts';
import { portabilityDiagnostics } from './portability.ts';
import { reportDiagnostics } from './reports.ts';
import { syntaxDiagnostics } from './syntax.ts';
import { translationDiagnostics } from './translations.ts';
import { unusedDiagnostics } from './unused.ts';
import { viewDiagnostics } from './views.ts';

export const catalogue = {
  ...syntaxDiagnostics,
  ...declarationDiagnostics,
  ...annotationDiagnostics,
  ...functionDiagnostics,
  ...portabilityDiagnostics,
  ...translationDiagnostics,
  ...unusedDiagnostics,
  ...viewDiagnostics,
  ...reportDiagnostics,
};

export type Code = keyof typeof catalogue;

export type Details<C extends Code> = Parameters<(typeof catalogue)[C]['format']>;

export interface Diagnostic {
  readonly severity: Severity;
  readonly code: Code;
  readonly message: string;
  readonly hint?: string;
  readonly source: SourceFile;
  readonly span: Span;
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** Reports a problem in one file. */
export type Report = <C extends Code>(span: Span, code: C, ...details: Details<C>) => void;

export function reporter(source: SourceFile, diagnostics: Diagnostic[]): Report {
  return ({ start, end }, code, ...details) => {
    const { severity, format } = catalogue[code] as Entry<unknown[]>;
    const { message, hint } = format(...details);
    diagnostics.push({
      severity,
      code,
      message,
      ...(hint !== undefined && { hint }),
      source,
      span: { start, end },
      file: source.path,
      ...positionOf(source, start),
    });
  };
}

export function inReadingOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.toSorted((a, b) =>
    a.file === b.file ? a.span.start - b.span.start : a.file < b.file ? -1 : 1,
  );
}
