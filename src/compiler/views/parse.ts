import { type Diagnostic, reporter } from '../diagnostics/index.ts';
import { limits } from '../limits.ts';
import { baseName, type SourceFile } from '../source.ts';
import { conformRoot } from './structure.ts';
import { parseXml, type XmlElement } from './xml.ts';

export interface ViewFile {
  readonly source: SourceFile;
  /** The name of its view. Absent if it only holds global actions. */
  readonly name: string | undefined;
  /** Its `<view>`, `<sensorview>` and `<globalview>`, with only what the table allows. */
  readonly roots: readonly XmlElement[];
  /** Whether it is not well-formed, so that its elements are a guess. */
  readonly hasSyntaxErrors: boolean;
  readonly diagnostics: readonly Diagnostic[];
}

export function parseViewFile(source: SourceFile): ViewFile {
  const diagnostics: Diagnostic[] = [];
  const report = reporter(source, diagnostics);
  const tooLong = source.text.length > limits.sourceLength;
  if (tooLong) report({ start: 0, end: 0 }, 'source-too-large');
  const root = tooLong ? undefined : parseXml(source, report);
  const hasSyntaxErrors = diagnostics.length > 0;
  const roots = root ? conformRoot(root, hasSyntaxErrors ? () => undefined : report) : [];
  const failed = diagnostics.some(({ severity }) => severity === 'error');
  const isView = roots.some(({ name }) => name.text !== 'globalview') || (failed && !roots.length);
  return {
    source,
    name: isView ? baseName(source.path) : undefined,
    roots,
    hasSyntaxErrors,
    diagnostics,
  };
}
