import { lexer, type SourceFile, type Token } from '../../compiler/index.ts';

/** The tokens that start before an offset. Code that is being typed has tokens even without a tree. */
export function tokensBefore({ text }: SourceFile, offset: number): Token[] {
  const next = lexer(text, () => undefined);
  const tokens: Token[] = [];
  for (let token = next(); token.kind !== 'end' && token.start < offset; token = next()) {
    tokens.push(token);
  }
  return tokens;
}

export function isInComment(
  { text }: SourceFile,
  last: Token | undefined,
  offset: number,
): boolean {
  const gap = text.slice(last?.end ?? 0, offset);
  return /\S/.test(gap.replace(/\/\/[^\r\n]*[\r\n]|\/\*[^]*?\*\//g, ''));
}

/** Whether the offset is inside this string, which may lack its closing quote. */
export function isInString({ text }: SourceFile, token: Token, offset: number): boolean {
  if (token.kind === 'string' || token.kind === 'raw-string') return offset < token.end;
  return token.kind === 'invalid' && offset <= token.end && /["/]/.test(text.charAt(token.start));
}

/** Where the parenthesis is that is open after `tokens[last]`, and the commas since then. */
export function openParenthesis(tokens: readonly Token[], last: number) {
  let depth = 0;
  let commas = 0;
  for (let index = last; index >= 0; index--) {
    const kind = tokens[index]?.kind;
    // A brace among arguments starts an attachment; any other starts a block.
    const isAttachment = kind === '{' && /^[(,]$/.test(tokens[index - 1]?.kind ?? '');
    if (kind === ';' || (kind === '{' && !isAttachment)) return undefined;
    if (kind === '(' && depth === 0) return { index, commas };
    if (kind === ')' || kind === '}') depth++;
    else if (isAttachment && depth === 0) commas = 0;
    else if (kind === '(' || isAttachment) depth--;
    else if (kind === ',' && depth === 0) commas++;
  }
  return undefined;
}

/** The text of the chain of names and calls that ends with `tokens[last]`. */
export function chainEndingAt(source: SourceFile, tokens: readonly Token[], last: number): string {
  let first = last;
  for (;;) {
    if (tokens[first]?.kind === ')') {
      first = openParenthesis(tokens, first - 1)?.index ?? first;
      if (tokens[first - 1]?.kind !== 'name') break;
      first--;
    }
    if (tokens[first - 1]?.kind !== '.' && !isQualifier(tokens, first - 1)) break;
    first -= 2;
  }
  return source.text.slice(tokens[first]?.start ?? 0, tokens[last]?.end ?? 0);
}

/** Whether this is the colon of `Owner:name`, and not that of `foreach (Type name: …)`. */
export function isQualifier(tokens: readonly Token[], index: number): boolean {
  const isInForeach = tokens[index - 4]?.kind === 'foreach' && tokens[index - 2]?.kind === 'name';
  return tokens[index]?.kind === ':' && !isInForeach;
}
