import { lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { Failure } from '../model/index.ts';
import { systemError } from './disk.ts';
import { isProject } from './find.ts';
import { settingsFile } from './layout.ts';
import { packageRoot } from './package-root.ts';
import { schemaName } from './schema-name.ts';
import { isApiName } from './settings.ts';

export const templates = {
  starter: 'a small clinic app to learn from, or to change into your own',
  blank: 'the folders and nothing more',
} as const;

export type Template = keyof typeof templates;

export interface Scaffold {
  readonly directory: string;
  /** The files written. */
  readonly files: string[];
  /** The files of the template that were already there, and stay as they were. */
  readonly kept: string[];
}

/** A new repository often comes with these, and the app works without our version. */
const optional = new Set(['README.md', '.gitignore']);

/** Writes a new app into a folder: all of it or nothing, and never over an existing file. */
export function scaffoldProject(target: string, template: Template): Scaffold {
  const directory = resolve(target);
  const remedy = 'Choose another folder, such as "helium init my-app".';
  if (isProject(directory)) {
    throw new Failure(`${directory} already holds a Helium app. Nothing was changed.`, { remedy });
  }

  const contents = templateFiles(template, basename(directory) || 'app');
  const made: string[] = [];
  const files: string[] = [];
  const kept: string[] = [];
  for (const [file, content] of [...contents].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const path = join(directory, file);
    try {
      const folder = mkdirSync(dirname(path), { recursive: true });
      if (folder !== undefined) made.push(folder);
      if (optional.has(file) && lstatSync(path, { throwIfNoEntry: false })) {
        kept.push(file);
        continue;
      }
      writeFileSync(path, content, { flag: 'wx' });
      made.push(path);
      files.push(file);
    } catch (cause) {
      for (const ours of made) rmSync(ours, { recursive: true, force: true });
      const systemFailure = systemError(cause);
      if (!systemFailure) throw cause;
      const reason = /EEXIST|ENOTDIR/.test(systemFailure.code)
        ? 'a file is in the way'
        : systemFailure.reason;
      throw new Failure(`${path} cannot be written: ${reason}. Nothing was changed.`, {
        remedy,
        cause,
      });
    }
  }
  return { directory, files, kept };
}

function templateFiles(template: Template, name: string): Map<string, string | Buffer> {
  const folder = join(packageRoot(), 'templates', template);
  const contents = new Map<string, string | Buffer>();
  for (const path of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    const file = path.replaceAll(sep, '/');
    if (/(^|\/)\./.test(file) || !lstatSync(join(folder, path)).isFile()) continue;
    // npm leaves a file named .gitignore out of a package.
    contents.set(file === '_gitignore' ? '.gitignore' : file, readFileSync(join(folder, path)));
  }

  // The names are stored, so that renaming or cloning the folder changes neither the schema nor the
  // routes.
  const names = { name, apiName: isApiName(name) ? name : schemaName(name).replaceAll('_', '-') };
  const own: unknown = JSON.parse(contents.get(settingsFile)?.toString() ?? '{}');
  contents.set(settingsFile, `${JSON.stringify(Object.assign({}, own, names), null, 2)}\n`);

  const readme = contents.get('README.md')?.toString() ?? '';
  const fill = (_: string, key: keyof typeof names) => names[key];
  return contents.set('README.md', readme.replace(/\{\{(name|apiName)\}\}/g, fill));
}
