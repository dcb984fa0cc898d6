import {
  type AnySymbol,
  type Diagnostic,
  type Location,
  locationName,
  type SourceFile,
} from '../compiler/index.ts';
import { type ProjectIndex, languageOf } from './project-index.ts';

export interface Change extends Location {
  readonly text: string;
}

export interface Move {
  readonly from: string;
  readonly to: string;
}

export interface Renaming {
  readonly symbol: AnySymbol;
  readonly name: string;
  /** By path, and in order. */
  readonly changes: ReadonlyMap<string, readonly Change[]>;
  readonly move: Move | undefined;
}

/**
 * Why a rename is unsafe, if it is. Rather than restate the rules of scope, this compiles the
 * result, which must have no new diagnostic, and in which every name must resolve as it did before.
 */
export function renameProblem(projectIndex: ProjectIndex, renaming: Renaming): string | undefined {
  const { symbol, name, changes, move } = renaming;
  const hidden = unresolvedUse(projectIndex, symbol);
  if (hidden) {
    return `${locationName(hidden)} may use "${symbol.name}", but that file has an error. Fix that error first.`;
  }
  const after = projectIndex.withFiles(
    projectIndex.sources.files.map((file) => ({
      path: file.path === move?.from ? move.to : file.path,
      text: changed(file, changes.get(file.path) ?? []),
    })),
  );
  const problem = newProblem(projectIndex.analysis.diagnostics, after.analysis.diagnostics);
  if (problem) return `That would cause a problem at ${locationName(problem)}: ${problem.message}.`;

  const [old, fresh] = [resolutions(projectIndex), resolutions(after)];
  const clash = [...old, -1].findIndex((meaning, at) => meaning !== (fresh[at] ?? -1));
  const place = projectIndex.mentions[clash] ?? after.mentions[clash];
  return place && `"${name}" is taken: a name at ${locationName(place)} would change its meaning.`;
}

function changed({ text }: SourceFile, changes: readonly Change[]): string {
  let result = '';
  let position = 0;
  for (const { span, text: replacement } of changes) {
    result += text.slice(position, span.start) + replacement;
    position = span.end;
  }
  return result + text.slice(position);
}

/** A rename moves no line, so a problem is known by its code and its line. Errors come first. */
function newProblem(before: readonly Diagnostic[], after: readonly Diagnostic[]) {
  const keyOf = ({ code, line }: Diagnostic) => `${code} ${line}`;
  const counts = new Map<string, number>();
  for (const key of before.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  const fresh = after.filter((diagnostic) => {
    const left = counts.get(keyOf(diagnostic)) ?? 0;
    counts.set(keyOf(diagnostic), left - 1);
    return left <= 0;
  });
  const isCause = ({ code }: Diagnostic) => code.startsWith('duplicate-');
  return fresh.find(isCause) ?? fresh.find(({ severity }) => severity === 'error') ?? fresh[0];
}

/** For each mention, the position of the first mention of the same symbol. */
function resolutions({ mentions }: ProjectIndex): number[] {
  const first = new Map<AnySymbol, number>();
  return mentions.map(({ symbol }, at) => {
    if (!first.has(symbol)) first.set(symbol, at);
    return first.get(symbol) ?? at;
  });
}

/** The files in which a syntax error may keep a use of the symbol from being understood. */
function filesThatMayHideUses({ analysis }: ProjectIndex, symbol: AnySymbol): SourceFile[] {
  const errorsIn = (diagnostics: readonly Diagnostic[]) =>
    diagnostics.filter(({ severity }) => severity === 'error').map(({ source }) => source);
  const broken = [
    ...analysis.files.flatMap(({ diagnostics }) => errorsIn(diagnostics)),
    ...analysis.views.files.flatMap(({ hasSyntaxErrors, source }) =>
      hasSyntaxErrors ? source : [],
    ),
  ];
  const home = broken.find((source) => source === symbol.location?.source);
  if (symbol.kind === 'local') return home ? [home] : [];
  // If its unit or object did not parse, its uses in other files show up there as errors.
  return [...new Set(home ? errorsIn(analysis.diagnostics) : broken)];
}

/** A place where the name is written, but which did not resolve to any symbol. */
function unresolvedUse(projectIndex: ProjectIndex, symbol: AnySymbol): Location | undefined {
  for (const source of filesThatMayHideUses(projectIndex, symbol)) {
    const resolved = new Set(
      projectIndex.mentions.flatMap((mention) =>
        mention.source === source ? mention.span.start : [],
      ),
    );
    const start = occurrences(source, symbol.name).find((at) => !resolved.has(at));
    if (start !== undefined) return { source, span: { start, end: start } };
  }
  return undefined;
}

/** In code, a stray quote or an open comment may have swallowed the name, so any whole word counts. */
function occurrences(source: SourceFile, name: string): number[] {
  const escaped = name.replace(/[^\w]/g, '\\$&');
  const spelling =
    languageOf(source) === 'code'
      ? `\\b${escaped}\\b(?<!^\\s*//.*)`
      : `(?<=["'>:.]\\s{0,80})${escaped}(?=\\s*["'<:.])`;
  return [...source.text.matchAll(new RegExp(spelling, 'gm'))].map(({ index }) => index);
}
