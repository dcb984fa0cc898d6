/** A note is given only when it is asked for, and fails nothing. */
export type Severity = 'error' | 'warning' | 'note';

export interface DiagnosticText {
  readonly message: string;
  /** What to do about it. */
  readonly hint?: string | undefined;
}

export interface Entry<Details extends unknown[]> {
  readonly severity: Severity;
  /** For the reference page. */
  readonly explanation: string;
  readonly format: (...details: Details) => DiagnosticText;
}

function entry(severity: Severity) {
  return <Details extends unknown[]>(
    explanation: string,
    format: (...details: Details) => DiagnosticText,
  ): Entry<Details> => ({ severity, explanation, format });
}

export const error = entry('error');
export const warning = entry('warning');
export const note = entry('note');
