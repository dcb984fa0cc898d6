/** Runs the reports of one generation. What reads, lays out and writes them is loaded on first use. */
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import {
  beginTransaction,
  type Database,
  errorCode,
  isReadOnly,
  isUnavailable,
} from '../../database/index.ts';
import {
  type App,
  Failure,
  isReportDesign,
  type Report,
  type ReportFormat,
} from '../../model/index.ts';
import type { Project, ProjectFiles } from '../../project/index.ts';
import type { Outline } from '../../reports/design/outline.ts';
import type { Page } from '../../reports/layout/page.ts';
import type { ReportConnection } from '../../reports/request.ts';
import type { Context } from '../../runtime/index.ts';
import { whenAdmitted } from './admission.ts';
import { type Arguments, parameterOf, trustedText } from './arguments.ts';
import type { ReportRun } from './run.ts';

export class ReportRunner {
  /** The paths of the `.jrxml` files. */
  readonly designs: readonly string[];
  /** What a report may read, by its path in one Unicode form. */
  private readonly readable: ReadonlyMap<string, string>;
  private readonly outlines = new Map<string, Outline>();

  constructor(
    private readonly compiled: Pick<ProjectFiles, 'sources'> & {
      readonly project: Project;
      readonly app: App;
    },
    private readonly database: Database,
    /** Told of what a file could not show. */
    private readonly warn: (message: string) => void,
  ) {
    const { files, assets } = compiled.sources;
    const paths = [...files.map(({ path }) => path), ...assets].filter((path) =>
      /^(jasper-reports|builtin-reports|web-app\/images)\//.test(path),
    );
    this.designs = paths.filter(isReportDesign);
    this.readable = new Map(paths.map((path) => [path.normalize(), path]));
  }

  /** The names of a design's parameters. It throws if the design cannot be filled. */
  async parametersOf(file: string): Promise<string[]> {
    const { problems, parameters } = await this.outlineOf(file);
    const problem = problems.find(({ kind }) => kind === 'invalid');
    if (!problem) return parameters.map(({ name }) => name);
    const { message, remedy, at } = problem;
    throw new Failure(message, { remedy, place: { file, line: at.line, column: at.column } });
  }

  /** Throws if a report cannot run as its `report.json` describes it. */
  async check({ file, fault, parameters }: Report): Promise<void> {
    if (fault) throw new Failure(fault.message, { place: { file: fault.file, line: fault.line } });
    const declared = await this.parametersOf(file);
    const missing = parameters.find(({ name }) => !declared.includes(name));
    if (!missing) return;
    throw new Failure(`The parameter "${missing.name}" of report.json is not declared here.`, {
      place: { file },
      remedy: 'Add a <parameter> for it.',
    });
  }

  /**
   * Gives `take` the pages. With a context, the report sees what that transaction has written.
   * Without one, it reads one moment of what has been committed.
   */
  fill<T>(
    run: ReportRun,
    context: Context | undefined,
    take: (pages: AsyncIterable<Page>) => Promise<T>,
  ): Promise<T> {
    const { database } = this;
    const { limits, database: pooling } = this.compiled.project.settings;
    const admission = {
      simultaneous: limits.simultaneousReports,
      waitSeconds: pooling.waitSeconds,
    };
    const given: Arguments = [
      ...run.arguments,
      ['schemaName', trustedText(database.schema)],
      ['USER_APP_ROLE_ID', trustedText(run.user)],
    ];
    const work = async (connection: ReportConnection) => {
      const { fillReport } = await import('../../reports/index.ts');
      const { parameters } = await this.outlineOf(run.file);
      const classes = new Map(parameters.map(({ name, className }) => [name, className]));
      const pages = fillReport({
        file: run.file,
        parameters: new Map(
          given.map(([name, argument]) => [name, parameterOf(argument, classes.get(name))]),
        ),
        connection,
        objects: this.compiled.app.model.objects,
        readFile: (path) => this.read(path),
        locale: run.locale,
        timeZone: run.timeZone,
        warn: this.warn,
        limits: { pages: limits.reportPages, seconds: limits.reportSeconds },
      });
      return take(pages).catch((error: unknown) => {
        throw error instanceof Failure && isTransient(error.cause) ? error.cause : error;
      });
    };
    return whenAdmitted(database, admission, context?.session.begun ?? false, async () =>
      context ? work(await context.session.begin()) : inSnapshot(database, work),
    );
  }

  /** Gives the number of pages. */
  write(run: ReportRun, context: Context | undefined, format: ReportFormat, output: Writable) {
    return this.fill(run, context, async (pages) => {
      const { writeReport } = await import('./write.ts');
      const { file, title, locale } = run;
      const warn = (message: string) => this.warn(`${file}: ${message}`);
      return writeReport(format, pages, { title, locale, warn }, output);
    });
  }

  async bytes(run: ReportRun, context: Context | undefined, format: ReportFormat): Promise<Buffer> {
    const chunks: Buffer[] = [];
    const output = new Writable({
      write(chunk: Buffer, _, done) {
        chunks.push(chunk);
        done();
      },
    });
    await this.write(run, context, format, output);
    return Buffer.concat(chunks);
  }

  private async outlineOf(file: string): Promise<Outline> {
    const known = this.outlines.get(file);
    if (known) return known;
    const bytes = await this.read(file);
    if (!bytes) throw new Failure('This file is missing, or cannot be read.', { place: { file } });
    const { decodeReport, readDesign } = await import('../../reports/design/index.ts');
    const outline = readDesign(decodeReport(bytes));
    this.outlines.set(file, outline);
    return outline;
  }

  private async read(path: string): Promise<Buffer | undefined> {
    const listed = this.readable.get(path.normalize());
    if (listed === undefined) return undefined;
    return readFile(join(this.compiled.project.root, listed)).catch(() => undefined);
  }
}

/** An outage, or a conflict with another transaction, is no fault of the report's. */
function isTransient(error: unknown): error is Error {
  // A query that tries to write is refused as if the server were read-only.
  if (!(error instanceof Error) || isReadOnly(error)) return false;
  return isUnavailable(error) || /^40/.test(errorCode(error) ?? '');
}

async function inSnapshot<T>(
  { pool, schema }: Database,
  work: (connection: ReportConnection) => Promise<T>,
): Promise<T> {
  const client = await pool.connect();
  try {
    await client.query(beginTransaction(schema, 'REPEATABLE READ READ ONLY'));
    return await work(client);
  } finally {
    await client.query('ROLLBACK').then(
      () => client.release(),
      () => client.release(true),
    );
  }
}
