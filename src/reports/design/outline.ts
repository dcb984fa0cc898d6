/** What the rest of the toolchain needs to know of a report without filling it. */

/** Lines and columns start at 1. `offset` and `length` count characters of the text that was read. */
export interface Position {
  readonly line: number;
  readonly column: number;
  readonly offset: number;
  readonly length: number;
}

export interface Problem {
  /**
   * `invalid` is an error: the report cannot be filled. The others are warnings. `unsupported` is
   * something valid that is left out or shown as a gap, and `doubtful` runs but may well be a mistake.
   */
  readonly kind: 'invalid' | 'unsupported' | 'doubtful';
  readonly message: string;
  readonly remedy: string | undefined;
  readonly at: Position;
}

export interface DeclaredParameter {
  readonly name: string;
  /** Its Java class, such as `java.lang.String`. */
  readonly className: string;
  readonly hasDefault: boolean;
  /** Whether a query of this file has it in `$P!{…}`, and so refuses text that a user typed. */
  readonly spliced: boolean;
  readonly at: Position;
}

/** A file that the report names with a constant. */
export interface NamedFile {
  readonly kind: 'subreport' | 'image' | 'template';
  /** Relative to the report's folder, with `/`. A `.jasper` name is given as its `.jrxml`. */
  readonly path: string;
  readonly at: Position;
}

export interface Outline {
  /** In the order of the text. */
  readonly problems: readonly Problem[];
  /** Without the built-in ones. */
  readonly parameters: readonly DeclaredParameter[];
  readonly files: readonly NamedFile[];
}

/** `readDesign` of this folder's entry file. It never throws, whatever the text is. */
export type ReadDesign = (text: string) => Outline;
