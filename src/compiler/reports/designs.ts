/** Reports the problems of `.jrxml` files. Their reader is large, so only a project that has one loads it. */
import { isReportDesign } from '../../model/index.ts';
import type { Outline, Position, ReadDesign } from '../../reports/design/outline.ts';
import type { FileScope } from '../bind/symbols.ts';
import { didYouMean } from '../diagnostics/spelling.ts';
import type { SourceFile, Sources, Span } from '../source.ts';

export interface DesignFile {
  readonly source: SourceFile;
  readonly outline: Outline;
}

/** For `CompileOptions.readDesign`. */
export async function designReaderFor({ files }: Sources): Promise<ReadDesign | undefined> {
  if (!files.some(({ path }) => isReportDesign(path))) return undefined;
  return (await import('../../reports/design/index.ts')).readDesign;
}

const codes = {
  invalid: 'broken-report',
  unsupported: 'unsupported-in-report',
  doubtful: 'doubtful-report',
} as const;

const spanOf = ({ offset, length }: Position): Span => ({ start: offset, end: offset + length });

export function checkDesigns(
  designs: readonly DesignFile[],
  { files, assets }: Sources,
  fileOf: (source: SourceFile) => FileScope,
): void {
  const paths = [...files.map(({ path }) => path), ...assets].map((path) => path.normalize());
  for (const { source, outline } of designs) {
    const { report } = fileOf(source);
    for (const { kind, message, remedy, at } of outline.problems)
      report(spanOf(at), codes[kind], message, remedy);

    const folder = source.path.slice(0, source.path.lastIndexOf('/') + 1).normalize();
    for (const { kind, path, at } of outline.files) {
      if (paths.includes(joined(folder, path.normalize()))) continue;
      const beside = paths.flatMap((each) =>
        each.startsWith(folder) ? each.slice(folder.length) : [],
      );
      const message = `There is no ${kind} "${path}" in ${folder}`;
      const code = kind === 'image' ? 'doubtful-report' : 'broken-report';
      report(spanOf(at), code, message, didYouMean(path, beside));
    }
  }
  // A design is listed as an asset if the project's reader could not make text of it.
  for (const path of assets.filter(isReportDesign)) {
    const problem = 'This file is not text, is too large, or may not be read';
    fileOf({ path, text: '' }).report({ start: 0, end: 0 }, 'broken-report', problem);
  }
}

function joined(folder: string, path: string): string {
  const names: string[] = [];
  for (const name of (folder + path).split('/')) {
    if (name === '..') names.pop();
    else if (name !== '.' && name !== '') names.push(name);
  }
  return names.join('/');
}
