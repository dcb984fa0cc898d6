import { isUnavailable } from '../../database/index.ts';
import { Failure } from '../../model/index.ts';
import { apiCaller, type Runtime } from '../../runtime/index.ts';
import { CsvError } from '../csv-error.ts';
import type { Source } from '../parser/source.ts';
import { RowReader } from '../row-reader.ts';
import { Warnings } from '../warnings.ts';
import { columnReport } from './column-report.ts';
import { Erasures } from './erasures.ts';
import { asColumn } from './links/list-plan.ts';
import { callsOut, load } from './load.ts';
import { type ImportOptions, WrongOption } from './options.ts';
import { emptyCounts, type FileReport, type ImportResult, type RowCounts } from './result.ts';
import { findShape, type Plan, planImport } from './plan.ts';
import { warnOfRepeatedTriggers } from './repeated-triggers.ts';

type Outcome = Omit<ImportResult, 'warnings'>;

/** Ends the transaction of an import that is to leave nothing behind. */
class ImportAborted extends Error {
  constructor(readonly result: Outcome) {
    super('The import was refused');
  }
}

/** Imports in one transaction. What is wrong with the file is in the result; all else is thrown. */
export async function importCsv(
  runtime: Runtime,
  object: string,
  source: Source,
  options: ImportOptions = {},
): Promise<ImportResult> {
  const shape = findShape(runtime, object);
  const warnings = new Warnings();
  let outcome: Outcome;
  try {
    const plan = await planImport(runtime, shape, source, options, warnings);
    outcome = await importPlanned(runtime, plan, source, options);
  } catch (error) {
    if (error instanceof ImportAborted) outcome = error.result;
    else if (error instanceof CsvError) outcome = fileErrorResult(error);
    else throw error;
  }
  return { ...outcome, warnings: warnings.list() };
}

async function importPlanned(
  runtime: Runtime,
  plan: Plan,
  { size }: Source,
  options: ImportOptions,
): Promise<Outcome> {
  const { dryRun = false, continueOnError = false, locale, timeZone } = options;
  if (dryRun && callsOut(plan)) {
    throw new WrongOption(
      `A trigger of ${plan.mapping.shape.name} calls another service, which a dry run could not undo.`,
      { remedy: 'Leave out --dry-run.' },
    );
  }
  const stage = { committing: false };
  const actor = { ...apiCaller, locale, timeZone };

  // An import is too long to be run again for the sake of a serialization failure.
  const transaction = { actor, rollBack: dryRun, isolation: 'read-committed' } as const;
  const importing = runtime.transaction(transaction, async (context) => {
    stage.committing = false;
    const columns = [...plan.columns, ...plan.lists.map(asColumn)];
    const reader = new RowReader(context, plan.table, columns, {
      ...options,
      warnings: plan.warnings,
    });
    try {
      const erasures = new Erasures();
      const counts = await load(context, { plan, reader, options, erasures, size });
      const file = fileReport(plan, reader);
      if (counts.rejected > 0 && !continueOnError)
        throw new ImportAborted({ ...abortedResult(counts), file });
      erasures.report(columns, plan.warnings);
      warnOfRepeatedTriggers(plan, counts.imported);
      stage.committing = !dryRun;
      return { ...counts, accepted: true, file };
    } catch (error) {
      throw error instanceof CsvError
        ? new ImportAborted({ ...fileErrorResult(error), file: fileReport(plan, reader) })
        : error;
    } finally {
      if (dryRun) context.log.entries.length = 0;
    }
  });
  return importing.catch((error: unknown) => {
    throw isUnavailable(error) ? disconnection(error, stage.committing) : error;
  });
}

function fileReport({ table, ignoredColumns }: Plan, reader: RowReader): FileReport {
  const { encoding, separator, titleLines, sheet, skipped } = table;
  const skippedLines = [...skipped]
    .sort(([a], [b]) => a - b)
    .map(([line, reason]) => ({ line, reason }));
  const columns = reader.columns.map(columnReport);
  return { encoding, separator, titleLines, sheet, skippedLines, columns, ignoredColumns };
}

function abortedResult(counts: RowCounts): Outcome {
  return { ...counts, imported: 0, updated: 0, unchanged: 0, accepted: false };
}

function fileErrorResult({ problem }: CsvError): Outcome {
  return abortedResult({ ...emptyCounts(), problems: [problem] });
}

function disconnection(cause: unknown, committing: boolean): Failure {
  return committing
    ? new Failure('The connection to the database was lost just as the import was ending.', {
        remedy: 'Either every row was imported or none was. Look before you import again.',
        cause,
      })
    : new Failure('The connection to the database was lost. Nothing was imported.', {
        remedy: 'Check that the database is running, and import the file again.',
        cause,
      });
}
