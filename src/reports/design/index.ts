/** Reads JRXML into a checked design, and says what is wrong with it. It does no I/O. */
import type { Design } from './design.ts';
import { isWebAddress, relativePath } from './file-names.ts';
import type { DeclaredParameter, Outline } from './outline.ts';
import { readDataset } from './read-dataset.ts';
import { readReport } from './read-report.ts';
import { Reader } from './reader.ts';
import { type NamedStyle, readStyles, StyleSheet } from './styles.ts';
import { parseXml, XmlError, type XmlNode } from './xml.ts';

export { decodeReport } from './decode.ts';
export type * from './outline.ts';

export interface Reading extends Outline {
  /** It is missing if any problem is `invalid`. */
  readonly design: Design | undefined;
}

export interface Template extends Outline {
  readonly styles: readonly NamedStyle[];
}

const sizeLimit = 5_000_000;

/**
 * It never throws, whatever the text is. `templateStyles` are those of the report's style templates.
 * Until they are given, a report that has templates may name any style.
 */
export function readDesign(text: string, templateStyles?: readonly NamedStyle[]): Reading {
  const reader = new Reader(text);
  const root = readRoot(reader, text, 'jasperReport');
  if (!root) return { design: undefined, problems: reader.problems, parameters: [], files: [] };
  // Groovy and JavaScript run as far as they are also Java, and each expression warns for itself.
  const language = reader.text(root, 'language') ?? 'java';
  const hasTemplates = readTemplateNames(reader, root);
  const allStyles = [...(templateStyles ?? []), ...readStyles(reader, root)];
  const styles = new StyleSheet(reader, allStyles, !hasTemplates || templateStyles !== undefined);
  const subDatasets = new Map(
    reader
      .children(root, 'subDataset')
      .map((node) => [reader.required(node, 'name'), readDataset(reader, node, language)]),
  );
  const main = readDataset(reader, root, language);
  const design = readReport({ reader, styles, subDatasets, ...main }, root);
  reader.reportUnread(root);
  const { problems, files } = reader;
  const valid = problems.every(({ kind }) => kind !== 'invalid');
  return { design: valid ? design : undefined, problems, parameters: declared(design), files };
}

/** Reads a `.jrtx` file of styles. As in JasperReports, its styles have no conditions. */
export function readTemplate(text: string): Template {
  const reader = new Reader(text);
  const root = readRoot(reader, text, 'jasperTemplate');
  const styles = root ? readStyles(reader, root).map((each) => ({ ...each, conditions: [] })) : [];
  if (root) readTemplateNames(reader, root);
  return { styles, problems: reader.problems, parameters: [], files: reader.files };
}

function readRoot(reader: Reader, text: string, name: string): XmlNode | undefined {
  const start = { offset: 0, length: 1 };
  try {
    if (text.length > sizeLimit) throw new XmlError('A report may be at most 5 MB long.', 0);
    const root = parseXml(text);
    if (root.name !== name) {
      reader.report('invalid', root, `This file starts with <${root.name}>, not <${name}>.`);
    } else if (isVersion7(root)) {
      const remedy =
        'In Jaspersoft Studio, set the compatibility version to 6.21 and save it again.';
      reader.report('invalid', root, 'This report is in the format of JasperReports 7.', remedy);
    } else {
      return root;
    }
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    reader.report('invalid', { ...start, offset: error.offset }, error.message);
  }
  return undefined;
}

function isVersion7({ name, attributes, children }: XmlNode): boolean {
  return (name === 'element' && 'kind' in attributes) || children.some(isVersion7);
}

function readTemplateNames(reader: Reader, root: XmlNode): boolean {
  const nodes = reader.children(root, 'template');
  for (const node of nodes) {
    const written = node.text.trim();
    const name = root.name === 'jasperTemplate' ? written : /^"([^"]*)"$/.exec(written)?.[1];
    if (name && !isWebAddress(name)) {
      const path = relativePath('template', name);
      reader.files.push({ kind: 'template', path, at: reader.position(node) });
    } else {
      const message = 'Only a template that is named by a constant, and lies in the app, is read.';
      reader.report('unsupported', node, message, 'Name its file, as in "styles.jrtx".');
    }
  }
  return nodes.length > 0;
}

function declared({ dataset }: Design): DeclaredParameter[] {
  const parts = dataset.query?.parts ?? [];
  return dataset.parameters
    .filter(({ builtIn }) => !builtIn)
    .map(({ name, className, defaultValue, at }) => ({
      name,
      className,
      hasDefault: defaultValue !== undefined,
      spliced: parts.some((part) => part.kind === 'spliced' && part.name === name),
      at,
    }));
}
