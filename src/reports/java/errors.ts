/** Why an expression did not compile. Java refuses one that is `wrong`, and may run one that is `unsupported`. */
export class ExpressionProblem extends Error {
  constructor(
    readonly kind: 'wrong' | 'unsupported',
    message: string,
    /** Where the fault starts in the expression's text. */
    readonly offset: number,
  ) {
    super(message);
  }
}

/** What Java would throw while evaluating or formatting. The message starts with the exception's name. */
export class JavaException extends Error {
  constructor(
    readonly exception: string,
    detail: string,
  ) {
    super(`${exception}: ${detail}`);
  }
}

export function illegalArgument(detail: string): JavaException {
  return new JavaException('IllegalArgumentException', detail);
}

export const limits = {
  /** Of parentheses, operators and calls within one another. */
  nesting: 250,
  textLength: 1_000_000,
  /** Of a BigDecimal or a BigInteger, on either side of the point. */
  digits: 10_000,
} as const;

/** Call it before making a text, where the length is known. */
export function checkTextLength(length: number): void {
  if (length <= limits.textLength) return;
  throw new JavaException('OutOfMemoryError', 'a text may have at most 1,000,000 characters');
}

export function boundedText(text: string): string {
  checkTextLength(text.length);
  return text;
}
