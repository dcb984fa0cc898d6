import { Flags } from '@oclif/core';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { AppCommand } from '../cli/app-command.ts';
import { CommandFailure } from '../cli/errors.ts';
import { junitXml } from '../cli/junit.ts';
import { coloursFor } from '../cli/terminal.ts';
import { formatFailure, formatOutcome, testReport } from '../cli/test-output.ts';
import { runTests } from '../host/index.ts';
import { counted, entryPoints, Failure, memberName } from '../model/index.ts';

export default class Test extends AppCommand {
  static override summary = "Run the app's @Test functions";

  static override description =
    "Makes a throw-away schema with the model and the scripts, and runs each test in a transaction that is rolled back. The app's own data is not touched.";

  static override examples = [
    'helium test',
    'helium test --filter Visits:',
    'helium test --junit reports/helium.xml',
  ];

  static override flags = {
    filter: Flags.string({
      summary: 'Run only the tests whose Unit:function contains this text, in any letter case.',
      helpValue: 'TEXT',
    }),
    junit: Flags.string({ summary: 'Also write the results as JUnit XML.', helpValue: 'FILE' }),
  };

  async run() {
    const { flags } = await this.parse(Test);
    const compiled = await this.compileApp(flags);
    const tests = entryPoints(compiled.app, 'test')
      .map((entry) => entry.function)
      .filter((test) =>
        memberName(test)
          .toLowerCase()
          .includes(flags.filter?.toLowerCase() ?? ''),
      );
    if (tests.length === 0 && flags.filter !== undefined) {
      throw new CommandFailure(`No test's name contains "${flags.filter}".`, {
        remedy: 'Run "helium test" without --filter to see them all.',
        report: { passed: 0, failed: 0, tests: [] },
      });
    }

    const colours = coloursFor(process.stdout);
    const outcomes = await this.withDatabase(compiled.project, flags, (database) =>
      runTests(compiled, tests, database, (outcome) => this.log(formatOutcome(outcome, colours))),
    );
    const failures = outcomes.filter(({ failure }) => failure);
    const report = {
      passed: tests.length - failures.length,
      failed: failures.length,
      tests: outcomes.map(testReport),
    };
    for (const outcome of failures)
      this.log(`\n${formatFailure(outcome, compiled.sources, colours)}`);
    this.log(
      tests.length > 0
        ? `\n${report.passed} passed, ${report.failed} failed`
        : 'The app has no @Test functions.',
    );

    if (flags.junit !== undefined)
      await writeReport(flags.junit, junitXml(compiled.project.settings.name, outcomes));
    if (failures.length > 0)
      throw new CommandFailure(`${counted(failures.length, 'test')} failed.`, { report });
    return report;
  }
}

async function writeReport(path: string, xml: string): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, xml);
  } catch (cause) {
    throw new Failure(`The JUnit report cannot be written: ${(cause as Error).message}`, {
      remedy: 'Give --junit the path of a file that you may write.',
      cause,
    });
  }
}
