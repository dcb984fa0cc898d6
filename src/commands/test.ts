import { Flags, type Interfaces } from '@oclif/core';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { AppCommand } from '../cli/app-command.ts';
import { coverageReport, coverageTable } from '../cli/coverage-output.ts';
import { CommandFailure, formatError } from '../cli/errors.ts';
import type { Report } from '../cli/json-output.ts';
import { junitXml } from '../cli/junit.ts';
import { untilStopped } from '../cli/signals.ts';
import { coloursFor, printable } from '../cli/terminal.ts';
import { formatFailure, formatOutcome, formatTotals, testsReport } from '../cli/test-output.ts';
import { createCompiler } from '../compiler/index.ts';
import type { Database } from '../database/index.ts';
import { type CompiledProject, runTests, type TestOutcome, withTestSchema } from '../host/index.ts';
import { counted, entryPoints, Failure, memberName } from '../model/index.ts';
import { type Project, watchProject } from '../project/index.ts';
import { coverageOf, lcovText } from '../testing/coverage.ts';

type TestFlags = Interfaces.InferredFlags<typeof Test.flags & typeof Test.baseFlags>;

export default class Test extends AppCommand {
  static override summary = "Run the app's @Test functions, and open its views";

  static override description =
    "Makes a throw-away schema with the model and the scripts, and runs each test in a transaction that is rolled back. The app's own data is not touched.";

  static override examples = [
    'helium test --watch',
    'helium test --filter Visits:',
    'helium test --views --coverage reports/lcov.info --junit reports/helium.xml',
  ];

  static override flags = {
    filter: Flags.string({
      summary: 'Run only the tests whose Unit:function contains this text, in any letter case.',
      helpValue: 'TEXT',
    }),
    junit: Flags.string({ summary: 'Also write the results as JUnit XML.', helpValue: 'FILE' }),
    coverage: Flags.string({
      summary: 'Show which lines were run, and write that as lcov.',
      helpValue: 'FILE',
    }),
    views: Flags.boolean({
      summary: 'Also open every view that each role can reach, on made-up rows.',
    }),
    watch: Flags.boolean({ char: 'w', summary: 'Run again after each change, until Ctrl-C.' }),
  };

  async run(): Promise<Report> {
    const { flags } = await this.parse(Test);
    if (flags.watch) return this.watch(this.openProject(flags), flags);
    const compiled = await this.compileApp(flags);
    return this.withDatabase(compiled.project, flags, (database) =>
      this.runOnce(compiled, database, flags),
    );
  }

  /** Gives the report of the last run. */
  private watch(first: Project, flags: TestFlags): Promise<Report> {
    const stopped = untilStopped();
    const compiler = createCompiler();
    return this.withDatabase(first, flags, async (database) => {
      let report: Report = {};
      const watcher = await watchProject(first.root, async (snapshot) => {
        try {
          if (!snapshot.ok) throw snapshot.failure;
          const { project } = snapshot;
          const compiled = { project, ...(await this.compileProject(project, compiler)) };
          report = await this.runOnce(compiled, database, flags);
        } catch (error) {
          report = error instanceof CommandFailure ? error.report : {};
          this.progress(formatError(error));
        }
        const time = new Date().toTimeString().slice(0, 8);
        this.progress(
          coloursFor(process.stderr).dim(`[${time}] Watching for changes. Ctrl-C stops.\n`),
        );
      });
      await stopped;
      await watcher.close();
      return report;
    });
  }

  private async runOnce(given: CompiledProject, database: Database, flags: TestFlags) {
    const counts = flags.coverage !== undefined;
    const program = counts ? given.app.program.counting() : given.app.program;
    const compiled = { ...given, app: { ...given.app, program } };
    const { outcomes, warnings } = await this.collect(compiled, database, flags);
    const coverage = counts ? coverageOf(compiled.app) : undefined;
    const report = {
      ...testsReport(outcomes),
      ...(flags.views && { warnings }),
      ...(coverage && { coverage: coverageReport(coverage) }),
    };
    if (outcomes.length === 0 && flags.filter !== undefined) {
      throw new CommandFailure(`No test's name contains "${flags.filter}".`, {
        remedy: 'Run "helium test" without --filter to see them all.',
        report,
      });
    }

    const colours = coloursFor(process.stdout);
    for (const warning of warnings) this.progress(`Warning: ${printable(warning)}`);
    for (const outcome of outcomes.filter(({ failure }) => failure))
      this.log(`\n${formatFailure(outcome, compiled.sources, colours)}`);
    if (coverage) this.log(`\n${coverageTable(coverage)}`);
    this.log(outcomes.length > 0 ? `\n${formatTotals(report)}` : 'The app has no @Test functions.');

    if (flags.junit !== undefined) {
      const xml = junitXml(compiled.project.settings.name, outcomes);
      await writeReport('JUnit', '--junit', flags.junit, xml);
    }
    if (flags.coverage !== undefined && coverage)
      await writeReport('coverage', '--coverage', flags.coverage, lcovText(coverage));
    if (report.failed > 0)
      throw new CommandFailure(`${counted(report.failed, 'test')} failed.`, { report });
    return report;
  }

  private collect(compiled: CompiledProject, beside: Database, { filter = '', views }: TestFlags) {
    const isChosen = (test: TestOutcome['test']) =>
      memberName(test).toLowerCase().includes(filter.toLowerCase());
    const tests = entryPoints(compiled.app, 'test').map((entry) => entry.function);
    const outcomes: TestOutcome[] = [];
    const onOutcome = (outcome: TestOutcome) => {
      if (!isChosen(outcome.test)) return;
      outcomes.push(outcome);
      this.log(formatOutcome(outcome, coloursFor(process.stdout)));
    };
    return withTestSchema(compiled, beside, async (database) => {
      await runTests(compiled, tests.filter(isChosen), database, onOutcome);
      if (!views) return { outcomes, warnings: [] };
      const { testViews } = await import('../testing/views/index.ts');
      return { outcomes, warnings: await testViews(compiled, database, onOutcome) };
    });
  }
}

async function writeReport(kind: string, flag: string, path: string, text: string): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, text);
  } catch (cause) {
    throw new Failure(`The ${kind} report cannot be written: ${(cause as Error).message}`, {
      remedy: `Give ${flag} the path of a file that you may write.`,
      cause,
    });
  }
}
