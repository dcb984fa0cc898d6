export const limits = {
  /** Characters in one source file. */
  sourceLength: 5_000_000,
  /** Levels of blocks and expressions inside one another; each operator in a chain is a level. */
  nesting: 400,
  /** Levels of elements in a view. The deepest that means anything is seven. */
  viewNesting: 100,
  /** Past this many, a file is probably not what its name says, and the rest would be noise. */
  syntaxErrorsPerFile: 50,
} as const;
