import { type Diagnostic, DiagnosticSeverity, DiagnosticTag } from 'vscode-languageserver/node';
import { findUnused } from '../compiler/unused/index.ts';
import type { ProjectIndex } from './project-index.ts';
import { rangeOf } from './ranges.ts';

/** A note that any key or view may be in use is left out, since it marks nothing as unused. */
export function fadedDiagnostics({
  sources,
  analysis,
  uriOf,
}: ProjectIndex): { uri: string; diagnostic: Diagnostic }[] {
  return findUnused(sources, analysis)
    .filter(({ code }) => code !== 'use-unknown')
    .map(({ file, source, span, code, message, hint }) => ({
      uri: uriOf(file),
      diagnostic: {
        range: rangeOf({ source, span }),
        severity: DiagnosticSeverity.Hint,
        tags: [DiagnosticTag.Unnecessary],
        code,
        source: 'helium',
        message: hint === undefined ? message : `${message}\n${hint}`,
      },
    }));
}
