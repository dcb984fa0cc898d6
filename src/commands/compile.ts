import { Flags } from '@oclif/core';
import { BaseCommand } from '../cli/base-command.ts';
import {
  compileFailure,
  diagnosticsReport,
  printDiagnostics,
  describeCounts,
} from '../cli/diagnostics.ts';
import { formatError } from '../cli/errors.ts';
import type { Report } from '../cli/json-output.ts';
import { untilStopped } from '../cli/signals.ts';
import { coloursFor, counted } from '../cli/terminal.ts';
import {
  createCompiler,
  designReaderFor,
  type Diagnostic,
  type Sources,
} from '../compiler/index.ts';
import { readProject, watchProject } from '../project/index.ts';
import { findUnused } from '../compiler/unused/index.ts';

interface Options {
  readonly strict: boolean;
  readonly portable: boolean;
}

export default class Compile extends BaseCommand {
  static override summary = 'Check the whole app';

  static override description = 'Reports every problem in one run, and needs no database.';

  static override examples = ['helium compile --watch', 'helium compile --strict --portable'];

  static override flags = {
    watch: Flags.boolean({ char: 'w', summary: 'Check again after each change, until Ctrl-C.' }),
    strict: Flags.boolean({ summary: 'Fail on warnings too.' }),
    portable: Flags.boolean({
      summary: 'Also report code that runs here but that Helium refuses.',
    }),
    unused: Flags.boolean({
      summary:
        'Also point out functions, views and translations that nothing uses. They fail nothing.',
    }),
  };

  private readonly compiler = createCompiler();

  /** Those of the latest check. */
  private diagnostics: readonly Diagnostic[] = [];

  private notesUnused = false;

  async run(): Promise<Report> {
    const { flags } = await this.parse(Compile);
    this.notesUnused = flags.unused;
    if (flags.watch) await this.watch(this.findProject(flags), flags);
    else {
      const failure = await this.check(readProject(this.openProject(flags).root).sources, flags);
      if (failure) throw failure;
    }
    return diagnosticsReport(this.diagnostics);
  }

  private async watch(root: string, options: Options): Promise<void> {
    const stopped = untilStopped();
    const watcher = await watchProject(root, async (snapshot) => {
      const failure = snapshot.ok ? await this.check(snapshot.sources, options) : snapshot.failure;
      if (failure) this.progress(formatError(failure));
      const time = new Date().toTimeString().slice(0, 8);
      this.progress(
        coloursFor(process.stderr).dim(`[${time}] Watching for changes. Ctrl-C stops.\n`),
      );
    });
    await stopped;
    await watcher.close();
  }

  /** Prints the diagnostics, and gives the failure if they amount to one. */
  private async check(sources: Sources, { strict, portable }: Options): Promise<Error | undefined> {
    const readDesign = await designReaderFor(sources);
    const { app, diagnostics } = this.compiler.compile(sources, { portable, readDesign });
    this.diagnostics = diagnostics;
    if (!this.jsonEnabled()) printDiagnostics(diagnostics);
    if (!app) return compileFailure(diagnostics);
    const notes = this.notesUnused ? findUnused(sources) : [];
    this.diagnostics = [...diagnostics, ...notes];
    if (!this.jsonEnabled()) printDiagnostics(notes);
    if (strict && diagnostics.length > 0) {
      return compileFailure(this.diagnostics, 'With --strict, a warning is enough to fail.');
    }
    const tick = coloursFor(process.stdout).green('✔');
    this.log(
      `${tick} Compiled ${counted(sources.files.length, 'file')}, with ${describeCounts(this.diagnostics)}.`,
    );
    return undefined;
  }
}
