/** A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. */

/** Text that already has apostrophes gets one more, so that taking one off always undoes the guard. */
const likeFormula = /^'*(?:\s*[=+\-@]|[\t\r])/;
const plainNumber = /^[+-]\d[\d.,]*(?:e[+-]?\d+)?$/i;

export function guardFormula(text: string): string {
  return likeFormula.test(text) && !plainNumber.test(text) ? `'${text}` : text;
}

/** Undoes `guardFormula`, and the `="007"` by which other exporters keep leading zeros. */
export function unguardFormula(text: string): string {
  if (text.startsWith("'")) return likeFormula.test(text) ? text.slice(1) : text;
  return /^="[^"]*"$/.test(text) ? text.slice(2, -1) : text;
}
