/** Text in; an `App` and diagnostics out. It does no I/O, and throws only for a bug of its own. */
import type { App } from '../model/index.ts';
import { type CompileOptions, createAnalyser } from './analysis.ts';
import { assemble } from './assemble.ts';
import type { Diagnostic } from './diagnostics/index.ts';
import type { Sources } from './source.ts';

export type { CompileOptions } from './analysis.ts';
export { catalogue, type Diagnostic } from './diagnostics/index.ts';
export * from './editor.ts';
export { designReaderFor } from './reports/index.ts';
export type { SourceFile, Sources, Span } from './source.ts';

export interface Compilation {
  /** Absent if there is any error. */
  readonly app?: App;
  readonly diagnostics: Diagnostic[];
}

export interface Compiler {
  compile(sources: Sources, options?: CompileOptions): Compilation;
}

/** A compiler that redoes only what an edit can have affected. */
export function createCompiler(): Compiler {
  const analyse = createAnalyser();
  return {
    compile(sources, options) {
      const analysis = analyse(sources, options);
      const { diagnostics } = analysis;
      const failed = diagnostics.some(({ severity }) => severity === 'error');
      return failed ? { diagnostics } : { app: assemble(analysis), diagnostics };
    },
  };
}

export function compile(sources: Sources, options?: CompileOptions): Compilation {
  return createCompiler().compile(sources, options);
}
