import { Command, Flags } from '@oclif/core';
import type { Compiler } from '../compiler/index.ts';
import { Failure, type App } from '../model/index.ts';
import {
  findProject,
  openProject,
  projectAt,
  readProject,
  type Project,
  type ProjectFiles,
} from '../project/index.ts';
import { CommandFailure } from './errors.ts';
import { printJson, wantsJson, type Report } from './json-output.ts';
import { ask } from './prompts.ts';
import { isInteractive } from './terminal.ts';

interface ProjectFlags {
  readonly project?: string | undefined;
}

/**
 * A command's `run` returns the fields that `--json` adds, or throws: a `Failure`, or a
 * `CommandFailure` to choose the exit code or keep its fields. `this.log` prints results for people
 * and is silent under `--json`.
 */
export abstract class BaseCommand extends Command {
  static override enableJsonFlag = true;

  static override baseFlags = {
    project: Flags.string({
      summary: "The app's folder. Default: the nearest project, from here upward.",
      helpValue: 'DIR',
      helpGroup: 'GLOBAL',
    }),
  };

  abstract override run(): Promise<Report>;

  protected findProject(flags: ProjectFlags): string {
    return flags.project === undefined ? findProject('.') : projectAt(flags.project);
  }

  protected openProject(flags: ProjectFlags): Project {
    return openProject(this.findProject(flags));
  }

  /**
   * Reads and compiles the app. If it has errors, prints them and fails. Warnings are left to
   * `helium compile`, so that they do not bury another command's own output.
   */
  protected async compileProject(
    project: Project,
    compiler?: Compiler,
  ): Promise<ProjectFiles & { readonly app: App }> {
    compiler ??= (await import('../compiler/index.ts')).createCompiler();
    const files = readProject(project.root);
    const { app, diagnostics } = compiler.compile(files.sources);
    if (app) return { ...files, app };

    const { compileFailure, printDiagnostics } = await import('./diagnostics.ts');
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    if (!this.jsonEnabled()) printDiagnostics(errors);
    throw compileFailure(errors);
  }

  /** Says what is going on. It goes to standard error, with or without `--json`. */
  protected progress(message: string): void {
    process.stderr.write(`${message}\n`);
  }

  /** Returns only if the user agrees, by answering the question or by having given `--yes`. */
  protected async confirm(question: string, flags: { readonly yes?: boolean }): Promise<void> {
    if (flags.yes) return;
    if (!isInteractive()) {
      throw new CommandFailure(`There is no terminal on which to ask: ${question}`, {
        exit: 'usage',
        remedy: 'Add --yes to go ahead.',
      });
    }
    const agreed = await ask<boolean>({ type: 'confirm', message: question, default: false });
    if (!agreed) throw new Failure('Cancelled. Nothing was changed.');
  }

  override jsonEnabled(): boolean {
    return wantsJson(this.argv);
  }

  protected override logJson(report: Report): void {
    printJson({ ok: true, ...report });
  }

  /** Every error is reported by `main`, including those raised before a command is chosen. */
  protected override catch(error: Error): never {
    throw error;
  }
}
