import { Args, Flags } from '@oclif/core';
import { extname } from 'node:path';
import { AppCommand } from '../cli/app-command.ts';
import { CommandFailure } from '../cli/errors.ts';
import { findReport, readParameters } from '../cli/report-arguments.ts';
import { counted, printable } from '../cli/terminal.ts';
import { withOutput } from '../csv/export/output.ts';
import { reportRunnerOf, runFor } from '../host/reports/index.ts';
import { reportFormats } from '../model/index.ts';
import { scheduler } from '../runtime/index.ts';

export default class Report extends AppCommand {
  static override summary = 'Write a Jasper report to a file';

  static override description =
    'NAME is a folder of jasper-reports or builtin-reports, or the path of a .jrxml file in one. The file is written whole or not at all. No role is checked; give --param USER_APP_ROLE_ID=ID for a report that shows what belongs to one user.';

  static override usage = 'report NAME [--param KEY=VALUE...] --out FILE';

  static override examples = [
    'helium report MilkByPoint --param from=2026-03-01 --param to=2026-03-31 --out march.pdf',
    'helium report invoices/Invoice.jrxml --param number=1042 --out invoice.xlsx',
  ];

  static override args = {
    name: Args.string({ description: "The report's folder.", required: true, ignoreStdin: true }),
  };

  static override flags = {
    param: Flags.string({
      summary: 'The value of a parameter. Repeat it for each.',
      helpValue: 'KEY=VALUE',
      multiple: true,
      multipleNonGreedy: true,
    }),
    out: Flags.string({
      summary: 'The file to write: .pdf, .xlsx or .html.',
      helpValue: 'FILE',
      required: true,
    }),
  };

  async run() {
    const { args, flags } = await this.parse(Report);
    const format = reportFormats.find((each) => `.${each}` === extname(flags.out).toLowerCase());
    if (!format) {
      throw new CommandFailure(`The name ${flags.out} does not say which format to write.`, {
        exit: 'usage',
        remedy: 'End it in .pdf, .xlsx or .html.',
      });
    }
    const compiled = await this.compileApp(flags);
    const { file, report } = findReport(compiled, args.name);
    const pages = await this.withRuntime(compiled, flags, async (runtime) => {
      const runner = reportRunnerOf(runtime);
      if (report) await runner.check(report);
      const declared = await runner.parametersOf(file);
      const run = await runtime.transaction({ actor: scheduler }, async (context) => {
        const { given, user } = await readParameters(context, flags.param ?? [], declared, report);
        return { ...runFor(context, report ?? { file, name: args.name }, given), user };
      });
      return withOutput(flags.out, (output) => runner.write(run, undefined, format, output));
    });
    this.log(printable(`Wrote ${counted(pages, 'page')} to ${flags.out}.`));
    return { pages };
  }
}
