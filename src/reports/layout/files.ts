import { posix } from 'node:path';
import type { Design } from '../design/design.ts';
import { relativePath } from '../design/file-names.ts';
import {
  decodeReport,
  type NamedFile,
  type Outline,
  readDesign,
  readTemplate,
} from '../design/index.ts';
import type { NamedStyle } from '../design/styles.ts';
import type { FillRequest } from '../request.ts';
import { failureAt } from './data/scope.ts';
import type { Picture } from './page.ts';
import { readPicture } from './pictures.ts';

const templateDepthLimit = 10;

/**
 * The path in the project of a file that a report names. There is none if it lies outside the
 * project, or if a user could have typed the name and it lies outside the report's folder.
 */
export function resolveFile(from: string, kind: NamedFile['kind'], name: string, trusted: boolean) {
  const relative = posix.normalize(relativePath(kind, name));
  const path = posix.join(posix.dirname(from), relative);
  const leaves = /^\.\.(\/|$)/.test(trusted ? path : relative);
  return leaves || path.includes('\0') ? undefined : path;
}

/** Reads the files of one fill, each once. */
export class ReportFiles {
  private readonly designs = new Map<string, Promise<Design | undefined>>();
  private readonly pictures = new Map<string, Promise<Picture | 'missing' | undefined>>();

  constructor(private readonly readFile: FillRequest['readFile']) {}

  design(path: string): Promise<Design | undefined> {
    return remembered(this.designs, path, async () => {
      const text = await this.text(path);
      if (text === undefined) return undefined;
      const first = checked(path, readDesign(text));
      if (!first.files.some(({ kind }) => kind === 'template')) return first.design;
      return checked(path, readDesign(text, await this.templateStyles(path, first, 0))).design;
    });
  }

  /** Gives nothing for a file that is neither a PNG nor a JPEG. */
  picture(path: string): Promise<Picture | 'missing' | undefined> {
    return remembered(this.pictures, path, async () => {
      const bytes = await this.readFile(path);
      return bytes ? readPicture(bytes) : 'missing';
    });
  }

  private async templateStyles(from: string, { files }: Outline, depth: number) {
    const styles: NamedStyle[] = [];
    for (const { kind, path: name, at } of files) {
      if (kind !== 'template') continue;
      if (depth === templateDepthLimit) throw failureAt(from, at, 'This template includes itself.');
      const path = resolveFile(from, kind, name, true);
      const text = path && (await this.text(path));
      if (!path || text === undefined) throw failureAt(from, at, `There is no template "${name}".`);
      const template = checked(path, readTemplate(text));
      styles.push(...(await this.templateStyles(path, template, depth + 1)), ...template.styles);
    }
    return styles;
  }

  private async text(path: string): Promise<string | undefined> {
    const bytes = await this.readFile(path);
    return bytes && decodeReport(bytes);
  }
}

function remembered<T>(known: Map<string, T>, key: string, read: () => T): T {
  const value = known.get(key) ?? read();
  known.set(key, value);
  return value;
}

function checked<T extends Outline>(file: string, outline: T): T {
  const problem = outline.problems.find(({ kind }) => kind === 'invalid');
  if (problem) throw failureAt(file, problem.at, problem.message, problem.remedy);
  return outline;
}
