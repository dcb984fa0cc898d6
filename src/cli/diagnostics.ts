import type { ChalkInstance } from 'chalk';
import type { Diagnostic } from '../compiler/index.ts';
import { placeName } from '../model/index.ts';
import { CommandFailure } from './errors.ts';
import { excerpt } from './excerpt.ts';
import { coloursFor, counted, oneLine } from './terminal.ts';

const severityColours = { error: 'red', warning: 'yellow', note: 'cyan' } as const;

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  const colours = coloursFor(process.stderr);
  for (const diagnostic of diagnostics) {
    process.stderr.write(`${formatDiagnostic(diagnostic, colours)}\n\n`);
  }
}

export function formatDiagnostic(diagnostic: Diagnostic, colours: ChalkInstance): string {
  const { severity, code, message, hint } = diagnostic;
  const highlight = colours.bold[severityColours[severity]];
  const lines = excerpt(diagnostic);
  const margin = String(lines.at(-1)?.number).length;
  const gutter = (rule: string, label = '') => colours.blue(label.padStart(margin) + rule);

  return [
    highlight(`${severity}[${code}]`) + colours.bold(`: ${oneLine(message)}`),
    `${gutter('┌─')} ${oneLine(placeName(diagnostic))}`,
    ...lines.flatMap(({ number, text, indent, width }, index) => [
      ...(number > (lines[index - 1]?.number ?? number) + 1 ? [gutter('┆')] : []),
      `${gutter('│', String(number))} ${text}`.trimEnd(),
      ...(width > 0 ? [`${gutter('│')} ${' '.repeat(indent)}${highlight('^'.repeat(width))}`] : []),
    ]),
    ...(hint === undefined ? [] : [`${gutter('=')} ${oneLine(hint)}`]),
  ].join('\n');
}

/** Such as "2 errors and 1 warning". */
export function describeCounts(diagnostics: readonly Diagnostic[]): string {
  const parts = Object.keys(severityColours).flatMap((wanted) => {
    const count = diagnostics.filter(({ severity }) => severity === wanted).length;
    return count > 0 ? counted(count, wanted) : [];
  });
  return parts.join(' and ') || 'no problems';
}

/** The diagnostics as `--json` gives them. */
export function diagnosticsReport(diagnostics: readonly Diagnostic[]) {
  return {
    diagnostics: diagnostics.map(({ severity, code, message, hint, file, line, column }) => ({
      severity,
      code,
      message,
      hint,
      file,
      line,
      column,
    })),
  };
}

/** The error with which a command fails when the app has these diagnostics. */
export function compileFailure(
  diagnostics: readonly Diagnostic[],
  remedy?: string,
): CommandFailure {
  return new CommandFailure(`The app has ${describeCounts(diagnostics)}.`, {
    remedy,
    report: diagnosticsReport(diagnostics),
  });
}
