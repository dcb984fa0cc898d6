import { isUnavailable } from '../../database/index.ts';
import { Failure } from '../../model/index.ts';
import { apiCaller, type Runtime } from '../../runtime/index.ts';
import { CsvError } from '../csv-error.ts';
import type { Source } from '../reading/source.ts';
import { callsOut, load } from './load.ts';
import { type ImportOptions, WrongOption } from './options.ts';
import { emptyTally, type Outcome, type Tally } from './outcome.ts';
import { findShape, type Plan, planImport } from './plan.ts';

/** Ends the transaction of an import that is to leave nothing behind. */
class Refused extends Error {
  constructor(readonly outcome: Outcome) {
    super('The import was refused');
  }
}

/** Imports in one transaction. What is wrong with the file is in the outcome; all else is thrown. */
export async function importCsv(
  runtime: Runtime,
  object: string,
  source: Source,
  options: ImportOptions = {},
): Promise<Outcome> {
  const shape = findShape(runtime, object);
  try {
    return await importPlanned(
      runtime,
      planImport(runtime, shape, source, options),
      source,
      options,
    );
  } catch (error) {
    if (error instanceof Refused) return error.outcome;
    if (error instanceof CsvError) return faultOfFile(error);
    throw error;
  }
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
      `A trigger of ${plan.part.shape.name} calls another service, which a dry run could not undo.`,
      { remedy: 'Leave out --dry-run.' },
    );
  }
  const { encoding, separator, titleLines } = plan.sheet;
  const reading = { encoding, separator, titleLines, ignoredColumns: plan.ignoredColumns };
  const stage = { committing: false };
  const actor = { ...apiCaller, locale, timeZone };

  // An import is too long to be run again for the sake of a serialization failure.
  const transaction = { actor, rollBack: dryRun, isolation: 'read-committed' } as const;
  const importing = runtime.transaction(transaction, async (x) => {
    stage.committing = false;
    try {
      const tally = await load(x, { plan, options, size });
      if (tally.rejected > 0 && !continueOnError) throw new Refused({ ...refusal(tally), reading });
      stage.committing = !dryRun;
      return { ...tally, accepted: true, reading };
    } catch (error) {
      throw error instanceof CsvError ? new Refused({ ...faultOfFile(error), reading }) : error;
    } finally {
      if (dryRun) x.log.entries.length = 0;
    }
  });
  return importing.catch((error: unknown) => {
    throw isUnavailable(error) ? disconnection(error, stage.committing) : error;
  });
}

function refusal(tally: Tally): Outcome {
  return { ...tally, imported: 0, updated: 0, unchanged: 0, accepted: false };
}

function faultOfFile({ problem }: CsvError): Outcome {
  return refusal({ ...emptyTally(), problems: [problem] });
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
