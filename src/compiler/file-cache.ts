import type { SourceFile } from './source.ts';

/** Remembers what was made of each file for as long as its text stays the same. */
export class FileCache<Result extends { readonly source: SourceFile }> {
  private results = new Map<string, Result>();

  constructor(private readonly read: (source: SourceFile) => Result) {}

  /** Forgets every file that is not among these. */
  readAll(sources: readonly SourceFile[]): Result[] {
    const results = sources.map((source) => {
      const known = this.results.get(source.path);
      return known?.source.text === source.text ? known : this.read(source);
    });
    this.results = new Map(results.map((result) => [result.source.path, result]));
    return results;
  }
}
