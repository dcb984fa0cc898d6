/** All are warnings: a report that cannot run fails when it is reached, and the rest of the app serves. */
import { warning } from './entry.ts';
import { didYouMean } from './spelling.ts';

const asGiven = (message: string, hint?: string) => ({ message, hint });

export const reportDiagnostics = {
  'invalid-report': warning(
    "A report's `report.json` cannot be read, so the report is missing from the menu and from `DSL_REPORTS`.",
    (problem: string) => ({ message: `This file is not valid JSON: ${problem}` }),
  ),
  'broken-report': warning(
    "A mistake in a report's `report.json` or `.jrxml` makes the report fail when it is run.",
    (problem: string, hint?: string) => ({
      message: `${problem.replace(/\.$/, '')}. The report will fail`,
      hint,
    }),
  ),
  'doubtful-report': warning(
    'The report runs, but a part of its `report.json` or `.jrxml` is ignored, or is probably a mistake.',
    asGiven,
  ),
  'unsupported-in-report': warning(
    'JasperReports has this, but this toolchain does not. It is left out, or shown as a marked gap.',
    asGiven,
  ),
  'unknown-report': warning(
    'An e-mail names a report that is not in `builtin-reports/`. It is marked as failed, and the action goes on.',
    (name: string, known: readonly string[]) => ({
      message: `There is no report "${name}" in builtin-reports, so this e-mail will not be sent`,
      hint: didYouMean(name, known),
    }),
  ),
  'invalid-report-call': warning(
    'The arguments of `Mez:downloadReport` or `Mez:generateReport` do not fit it. The call throws when it is reached.',
    (name: string, problem: string, hint?: string) => ({
      message: `${name} throws when it is called: ${problem}`,
      hint,
    }),
  ),
};
