import { isReportDesign } from '../model/index.ts';
import type { ReadDesign } from '../reports/design/outline.ts';
import { bind, prelude } from './bind/index.ts';
import type { AnySymbol, FileScope, Symbols } from './bind/symbols.ts';
import { FunctionCache } from './check/cache.ts';
import type { CheckedFunction } from './check/typed-tree.ts';
import { checkEntryPoints, checkFunction, checkMessages } from './check/index.ts';
import { type Diagnostic, inReadingOrder, reporter } from './diagnostics/index.ts';
import { FileCache } from './file-cache.ts';
import { checkPortability } from './portability/index.ts';
import {
  checkDesigns,
  type CheckedReport,
  checkReports,
  type DesignFile,
  parseReportFile,
} from './reports/index.ts';
import { findMissingSaves, type MissingSaves } from './saves/index.ts';
import type { SourceFile, Sources, Span } from './source.ts';
import { type ParsedFile, parseFile } from './syntax/index.ts';
import { parseLanguageFile, MessageCatalogue } from './translations/index.ts';
import { type CheckedViews, checkViews, parseViewFile } from './views/index.ts';

export interface CompileOptions {
  /** Also report what works here but not in Helium. */
  readonly portable?: boolean;
  /** From `designReaderFor`. Without it, the problems of `.jrxml` files are not reported. */
  readonly readDesign?: ReadDesign | undefined;
  /** Called for every name that is resolved, declarations included. */
  readonly onMention?: (source: SourceFile, span: Span, symbol: AnySymbol) => void;
}

/** All that is known about an app's sources, however many errors they have. */
export interface Analysis {
  readonly files: readonly ParsedFile[];
  readonly symbols: Symbols;
  readonly functions: readonly CheckedFunction[];
  readonly messageCatalogue: MessageCatalogue;
  readonly views: CheckedViews;
  readonly reports: readonly CheckedReport[];
  readonly missingSaves: MissingSaves;
  readonly diagnostics: Diagnostic[];
}

export type Analyser = (sources: Sources, options?: CompileOptions) => Analysis;

/**
 * Runs the phases that report diagnostics. Between calls it keeps what it has parsed and checked.
 */
export function createAnalyser(): Analyser {
  const programs = new FileCache(parseFile);
  const languages = new FileCache(parseLanguageFile);
  const checked = new FunctionCache();
  const markup = new FileCache(parseViewFile);
  const definitions = new FileCache(parseReportFile);
  let outlines: FileCache<DesignFile> | undefined;

  return (sources, { portable = false, readDesign, onMention } = {}) => {
    const filesMatching = (pattern: RegExp) =>
      sources.files.filter(({ path }) => pattern.test(path));
    const files = programs.readAll([prelude, ...filesMatching(/\.mez$/i)]);
    const messageCatalogue = new MessageCatalogue(languages.readAll(filesMatching(/\.lang$/i)));
    const viewFiles = markup.readAll(filesMatching(/\.vxml$/i));
    const reportFiles = definitions.readAll(filesMatching(/\/report\.json$/));
    const designFiles = sources.files.filter(({ path }) => isReportDesign(path));
    const diagnostics = [...files, ...messageCatalogue.files, ...viewFiles, ...reportFiles].flatMap(
      (file) => file.diagnostics,
    );

    const scopes = new Map<SourceFile, FileScope>();
    const fileOf = (source: SourceFile) => {
      const scope = scopes.get(source) ?? {
        source,
        builtIn: source === prelude,
        report: reporter(source, diagnostics),
        mention: (span, symbol) => onMention?.(source, span, symbol),
      };
      scopes.set(source, scope);
      return scope;
    };

    const viewNames = viewFiles.flatMap(({ name }) => name ?? []);
    const reportNames = reportFiles.flatMap(({ syntax }) => syntax?.reference?.text ?? []);
    const symbols = bind(files, viewNames, reportNames, sources, fileOf);
    const app = {
      symbols,
      messageCatalogue,
      portable,
      designs: designFiles.map(({ path }) => path),
    };
    // Cached functions would not call `onMention`, so the cache is bypassed when it is given.
    const functions = onMention
      ? symbols.functions.map((symbol) => checkFunction(symbol, app))
      : checked.checkAll(app, diagnostics);
    checkEntryPoints(symbols);
    checkMessages(app, fileOf);
    for (const file of portable ? files : [])
      if (file.source !== prelude) checkPortability(file, fileOf(file.source));
    const views = checkViews(viewFiles, sources.assets, app, fileOf);
    const missingSaves = findMissingSaves(functions, symbols, views.resolved);
    if (readDesign)
      outlines ??= new FileCache((source) => ({ source, outline: readDesign(source.text) }));
    const designs = (readDesign && outlines?.readAll(designFiles)) ?? [];
    checkDesigns(designs, sources, fileOf);
    const reports = checkReports(reportFiles, { symbols, sources, designs, fileOf });
    return {
      files,
      symbols,
      functions,
      messageCatalogue,
      views,
      reports,
      missingSaves,
      diagnostics: inReadingOrder(diagnostics),
    };
  };
}
