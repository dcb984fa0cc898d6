import { Args, Flags } from '@oclif/core';
import { join, relative, resolve, sep } from 'node:path';
import { BaseCommand } from '../cli/base-command.ts';
import { diagnosticsReport, printDiagnostics } from '../cli/diagnostics.ts';
import { CommandFailure, formatError } from '../cli/errors.ts';
import type { Report } from '../cli/json-output.ts';
import { coloursFor, counted, oneLine } from '../cli/terminal.ts';
import { format, isFormattable } from '../compiler/format/index.ts';
import type { Diagnostic } from '../compiler/index.ts';
import { Failure } from '../model/index.ts';
import {
  fileKind,
  isEditorBackup,
  readStoredFile,
  rewrite,
  statOf,
  walk,
} from '../project/index.ts';

export default class Fmt extends BaseCommand {
  static override summary = 'Format .mez and .vxml files';

  static override description =
    'Changes only white space, and leaves a file with syntax errors as it is.';

  static override examples = [
    'helium fmt',
    'helium fmt model services/Api.mez',
    'helium fmt --check',
  ];

  static override strict = false;

  static override args = {
    path: Args.string({
      description: 'Files or folders. Default: the whole project.',
      ignoreStdin: true,
    }),
  };

  static override flags = {
    check: Flags.boolean({ summary: 'Write nothing, and exit with 3 if a file would change.' }),
  };

  /** Those that were changed, or that would be. */
  private readonly files: string[] = [];
  private readonly skipped: { file: string; message: string }[] = [];
  private readonly syntaxErrors: Diagnostic[] = [];

  async run(): Promise<Report> {
    const { argv, flags } = await this.parse(Fmt);
    const named = argv.map(String);
    const root = named.length > 0 ? this.projectOrHere(flags) : this.findProject(flags);
    const found =
      named.length > 0
        ? named.flatMap(filesAt).map((path) => relative(root, path).replaceAll(sep, '/'))
        : [...walk(root)].filter((path) => isFormattable(path) && fileKind(path) === 'source');
    const paths = [...new Set(found)].sort();

    for (const path of paths) {
      try {
        this.formatFile(root, path, flags.check);
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        this.skipped.push({ file: path, message: error.message });
        if (!this.jsonEnabled()) this.progress(`${formatError(error)}\n`);
      }
    }
    return this.conclude(paths.length, flags.check);
  }

  /** Files that are named need not be in a project. */
  private projectOrHere(flags: { readonly project?: string | undefined }): string {
    try {
      return this.findProject(flags);
    } catch (error) {
      if (error instanceof Failure && flags.project === undefined) return resolve('.');
      throw error;
    }
  }

  private formatFile(root: string, path: string, checkOnly: boolean): void {
    const file = readStoredFile(root, path);
    if (!file) return;
    const result = format(file);
    if (!result.ok) {
      this.syntaxErrors.push(...result.errors);
      if (!this.jsonEnabled()) printDiagnostics(result.errors);
      throw new Failure(`This file is left as it is, because ${result.reason}.`, {
        place: { file: path },
      });
    }
    if (result.text === file.text) return;
    if (!checkOnly) rewrite(file, result.text);
    this.files.push(path);
    this.log(oneLine(path));
  }

  private conclude(total: number, checkOnly: boolean): Report {
    const { files, skipped } = this;
    const report = { files, skipped, ...diagnosticsReport(this.syntaxErrors) };
    const all = counted(total, 'file');
    if (skipped.length > 0) {
      throw new CommandFailure(`${skipped.length} of ${all} could not be formatted.`, { report });
    }
    if (checkOnly && files.length > 0) {
      throw new CommandFailure(`Formatting would change ${files.length} of ${all}.`, {
        exit: 'attention',
        remedy: 'Run "helium fmt".',
        report,
      });
    }
    const outcome =
      files.length > 0 ? `Formatted ${files.length} of ${all}.` : `Nothing to change in ${all}.`;
    this.log(`${coloursFor(process.stdout).green('✔')} ${outcome}`);
    return report;
  }
}

function filesAt(named: string): string[] {
  const path = resolve(named);
  const stats = statOf('', path);
  if (stats?.isDirectory()) {
    const inside = [...walk(path)].filter((each) => isFormattable(each) && !isEditorBackup(each));
    return inside.map((each) => join(path, each));
  }
  if (stats?.isFile() && isFormattable(path)) return [path];
  throw new CommandFailure(
    stats ? `${named} is not a .mez or .vxml file.` : `There is no file or folder ${named}.`,
    { exit: 'usage', remedy: 'Name .mez files, .vxml files, or folders that hold them.' },
  );
}
