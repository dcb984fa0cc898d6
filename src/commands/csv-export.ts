import { Args, Flags } from '@oclif/core';
import { AppCommand } from '../cli/app-command.ts';
import { CommandFailure } from '../cli/errors.ts';
import { showTask } from '../cli/task-list.ts';
import { isInteractive, printable } from '../cli/terminal.ts';
import { exportCsv, formatOfPath, withOutput, WrongOption } from '../csv/export/index.ts';
import { errorCode } from '../database/index.ts';
import { counted } from '../model/index.ts';
import { isTimeZone } from '../runtime/index.ts';

const separators = { ',': ',', ';': ';', '|': '|', tab: '\t' };

export default class CsvExport extends AppCommand {
  static override summary = "Export an object's table to a CSV file or a workbook";

  static override description =
    'The name of the file chooses its format: .csv, .tsv, either of those with .gz, or .xlsx. What is written imports to the same rows, ids and links.';

  static override examples = [
    'helium csv-export Patient patients.csv',
    'helium csv-export Patient patients.xlsx --column fullName --column clinic.name',
    'helium csv-export Visit - | head',
  ];

  static override args = {
    object: Args.string({ description: 'A persistent object.', required: true, ignoreStdin: true }),
    file: Args.string({
      description: 'The file, or - for standard output.',
      required: true,
      ignoreStdin: true,
    }),
  };

  static override flags = {
    column: Flags.string({
      summary:
        'A column to write, such as clinic.name. Default: _id, the attributes and the links.',
      helpValue: 'ATTR',
      multiple: true,
      multipleNonGreedy: true,
    }),
    delimiter: Flags.option({
      summary: 'The character between cells. Default: a comma, or a tab in a .tsv file.',
      helpValue: 'C',
      options: [',', ';', '|', 'tab'] as const,
    })(),
    'time-zone': Flags.string({
      summary: "The zone of the times in a workbook. Default: the app's.",
      helpValue: 'Z',
    }),
  };

  async run() {
    try {
      return await this.export();
    } catch (error) {
      // A reader that has seen enough, such as `head`, has closed the pipe. A connection that is
      // lost has become a Failure by now.
      if (errorCode(error) === 'EPIPE') return {};
      if (!(error instanceof WrongOption)) throw error;
      throw new CommandFailure(error.message, { exit: 'usage', remedy: error.remedy });
    }
  }

  private async export() {
    const { args, flags } = await this.parse(CsvExport);
    const isPiped = args.file === '-';
    if (isPiped && this.jsonEnabled()) {
      throw new WrongOption('The rows and --json cannot both have standard output.', {
        remedy: 'Give the path of a file, or leave out --json.',
      });
    }
    const format = formatOfPath(args.file, flags.delimiter && separators[flags.delimiter]);
    const timeZone = flags['time-zone'];
    if (timeZone !== undefined) checkTimeZone(timeZone, format.kind === 'xlsx');

    const compiled = await this.compileApp(flags);
    const options = { format, columns: flags.column?.flatMap((each) => each.split(',')), timeZone };
    const result = await withOutput(args.file, (output) =>
      this.withRuntime(compiled, flags, (runtime) => {
        const write = (onProgress?: (rows: number) => void) =>
          exportCsv(runtime, args.object, output, { ...options, onProgress });
        if (isPiped || !isInteractive()) return write();
        return showTask('Write the file', (retitle) =>
          write((rows) => retitle(`Write ${rows.toLocaleString('en')} rows`)),
        );
      }),
    );

    if (result.omitted.length > 0) {
      this.progress(`Left out, since a cell cannot hold a file: ${result.omitted.join(', ')}`);
    }
    const summary = `Exported ${counted(result.exported, 'row')} of ${args.object}`;
    if (isPiped) this.progress(`${summary}.`);
    else this.log(`${summary} to ${printable(args.file)}.`);
    return { ...result };
  }
}

function checkTimeZone(zone: string, isWorkbook: boolean): void {
  if (!isWorkbook) {
    throw new WrongOption('--time-zone is only for a workbook. Times in CSV are in UTC.', {
      remedy: 'Leave it out, or export to .xlsx.',
    });
  }
  if (isTimeZone(zone)) return;
  throw new WrongOption(`--time-zone cannot be "${zone}".`, {
    remedy: 'Give a time zone, such as Africa/Nairobi.',
  });
}
