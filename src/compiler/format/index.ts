/**
 * The formatter: a `.mez` or `.vxml` file in, the same file in the one style out. It changes only
 * white space. The compiler's entry file leaves it out, so that compiling does not load it.
 */
import { type Diagnostic, reporter } from '../diagnostics/index.ts';
import { limits } from '../limits.ts';
import type { SourceFile } from '../source.ts';
import { parseFile } from '../syntax/index.ts';
import { parseXml } from '../views/xml.ts';
import { meaningOfCode } from './code/meaning.ts';
import { layoutOfCode } from './code/statements.ts';
import type { Layout } from './layout.ts';
import { layoutOfMarkup } from './markup/elements.ts';
import { meaningOfMarkup } from './markup/meaning.ts';
import { print } from './printer.ts';

export type Formatted =
  | { readonly ok: true; readonly text: string }
  /** `reason` completes "It was not formatted, because". */
  | { readonly ok: false; readonly reason: string; readonly errors: readonly Diagnostic[] };

interface Language {
  readonly diagnose: (source: SourceFile) => readonly Diagnostic[];
  readonly layoutOf: (text: string) => Layout;
  readonly meaningOf: (source: SourceFile) => string;
}

const code: Language = {
  diagnose: (source) => parseFile(source).diagnostics,
  layoutOf: layoutOfCode,
  meaningOf: meaningOfCode,
};

const markup: Language = {
  diagnose(source) {
    const diagnostics: Diagnostic[] = [];
    const report = reporter(source, diagnostics);
    if (source.text.length > limits.sourceLength) report({ start: 0, end: 0 }, 'source-too-large');
    else parseXml(source, report);
    return diagnostics;
  },
  layoutOf: layoutOfMarkup,
  meaningOf: meaningOfMarkup,
};

export function isFormattable(path: string): boolean {
  return /\.(mez|vxml)$/i.test(path);
}

/** The result has `\n` line ends and no byte-order mark, whatever the source has. */
export function format({ path, text: written }: SourceFile): Formatted {
  const source = { path, text: written.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n') };
  const { diagnose, layoutOf, meaningOf } = /\.vxml$/i.test(path) ? markup : code;
  const errorsIn = (file: SourceFile) =>
    diagnose(file).filter(({ severity }) => severity === 'error');

  const errors = errorsIn(source);
  if (errors.length > 0) return { ok: false, reason: 'it has syntax errors', errors };

  const text = print(layoutOf(source.text), limits.sourceLength);
  if (text === undefined) {
    const reason = `it would then hold more than ${limits.sourceLength / 1e6} million characters`;
    return { ok: false, reason, errors };
  }

  const result = { path, text };
  const isFaithful =
    text === source.text ||
    (withoutSpace(text) === withoutSpace(source.text) &&
      errorsIn(result).length === 0 &&
      meaningOf(result) === meaningOf(source));
  if (isFaithful) return { ok: true, text };
  const reason = 'more than its layout would have changed, which is a bug in helium-toolchain';
  return { ok: false, reason, errors };
}

const withoutSpace = (text: string) => text.replace(/\s+/g, '');
