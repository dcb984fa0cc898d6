import { Args } from '@oclif/core';
import { AppCommand } from '../cli/app-command.ts';
import { CommandFailure } from '../cli/errors.ts';
import { columnTable } from '../cli/import-columns.ts';
import { importFlags, importOptions } from '../cli/import-flags.ts';
import {
  importReport,
  importSummary,
  problemList,
  progressBar,
  fileNotes,
  warningLines,
} from '../cli/import-output.ts';
import { showTask } from '../cli/task-list.ts';
import { isInteractive } from '../cli/terminal.ts';
import {
  importCsv,
  type ImportOptions,
  isRejectsFile,
  replacingRejects,
  withInput,
  WrongOption,
} from '../csv/import/index.ts';
import { withoutTriggers } from '../model/index.ts';

export default class CsvImport extends AppCommand {
  static override summary = "Import a CSV file or a workbook into an object's table";

  static override description =
    'Headers are matched with attributes, validators apply and triggers run. It is one transaction: unless you ask otherwise, one bad row means that nothing is imported.';

  static override examples = [
    'helium csv-import Patient patients.csv',
    'helium csv-import Patient patients.csv --key mobileNumber --match clinic.name',
    'helium csv-import Visit visits.csv --locale en-GB --continue-on-error --rejects bad.csv',
  ];

  static override args = {
    object: Args.string({ description: 'A persistent object.', required: true, ignoreStdin: true }),
    file: Args.string({
      description: 'A .csv, .csv.gz or .xlsx file, or - for standard input.',
      required: true,
      ignoreStdin: true,
    }),
  };

  static override flags = importFlags;

  async run() {
    const { args, flags } = await this.parse(CsvImport);
    const options = importOptions(flags);
    const whole = await this.compileApp(flags);
    const compiled = flags['skip-triggers'] ? { ...whole, app: withoutTriggers(whole.app) } : whole;
    const result = await withInput(args.file, (input) => {
      const importWith = (rejects: string | undefined) =>
        this.withRuntime(compiled, flags, (runtime) =>
          withProgress((onProgress) =>
            importCsv(runtime, args.object, input, { ...options, rejects, onProgress }),
          ),
        );
      if (flags.rejects === undefined || !input.isAt(flags.rejects))
        return importWith(flags.rejects);
      if (isRejectsFile(input)) {
        return replacingRejects(
          flags.rejects,
          importWith,
          ({ accepted }) => accepted && !options.dryRun,
        );
      }
      throw new WrongOption('--rejects names the file that is being imported.', {
        remedy: 'Give it another path.',
      });
    }).catch((error: unknown) => {
      if (!(error instanceof WrongOption)) throw error;
      throw new CommandFailure(error.message, { exit: 'usage', remedy: error.remedy });
    });

    const report = importReport(result);
    if (result.file && !this.jsonEnabled()) this.progress(columnTable(result.file.columns));
    for (const note of fileNotes(result)) this.progress(note);
    for (const line of warningLines(result)) this.progress(`Warning: ${line}`);
    if (result.accepted) this.log(importSummary(result, args.object, flags['dry-run']));
    if (result.accepted && result.rejected === 0) return report;
    throw new CommandFailure(problemList(result), {
      exit: result.accepted ? 'attention' : 'failed',
      remedy: result.rejected > 0 ? nextStep(result.accepted, flags.rejects) : undefined,
      report,
    });
  }
}

function withProgress<T>(
  work: (onProgress: ImportOptions['onProgress']) => Promise<T>,
): Promise<T> {
  if (!isInteractive()) return work(undefined);
  return showTask('Read the file', async (retitle) => {
    const result = await work((progress) => retitle(progressBar(progress)));
    retitle('Read the file');
    return result;
  });
}

function nextStep(accepted: boolean, rejects: string | undefined): string {
  if (accepted) {
    return rejects === undefined
      ? 'With --rejects FILE, such rows are kept in a file that can be mended and imported.'
      : `They are in ${rejects}. Mend them there, and import that file with the same flags.`;
  }
  const where = rejects === undefined ? '' : ` They are listed in ${rejects}.`;
  return `Mend those rows, or add --continue-on-error to import the others.${where}`;
}
