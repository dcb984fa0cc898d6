/** Finds the `$P{…}`, `$P!{…}` and `$X{…}` of a query. */

/** How many parameters each function of `$X{…}` takes after its column. */
export const clauseParameters = {
  IN: 1,
  NOTIN: 1,
  EQUAL: 1,
  NOTEQUAL: 1,
  LESS: 1,
  'LESS]': 1,
  GREATER: 1,
  '[GREATER': 1,
  BETWEEN: 2,
  '[BETWEEN': 2,
  'BETWEEN]': 2,
  '[BETWEEN]': 2,
} as const;

export type ClauseFunction = keyof typeof clauseParameters;

interface Written {
  readonly offset: number;
  readonly length: number;
}

export type QueryPart =
  | { readonly kind: 'sql'; readonly text: string }
  | (Written & { readonly kind: 'bound' | 'spliced'; readonly name: string })
  | (Written & {
      readonly kind: 'clause';
      readonly function: ClauseFunction;
      readonly column: string;
      readonly names: readonly string[];
    })
  | (Written & { readonly kind: 'mistake'; readonly message: string; readonly remedy: string });

const reference = /\$(P!?|X)\{([^{}]*)\}/g;
const tokens = new RegExp(
  [
    reference,
    /--[^\n]*|\/\*[^]*?(?:\*\/|$)|\?\?/,
    /(?<!\w)[eE]'(?:[^'\\]|\\[^]|'')*'?|'[^']*'?|"[^"]*"?/,
    /(?<![\w$])\$(?<tag>[A-Za-z_]\w*|)\$(?!P!?\{)[^]*?(?:\$\k<tag>\$|$)/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);

/** Comments are dropped but for their line ends. As in JDBC, `??` stands for `?`. */
export function parseQuery(text: string): QueryPart[] {
  return split(text, 0, tokens, ([token, sign, content = ''], offset) => {
    if (sign) return [partOf(sign, content, { offset, length: token.length })];
    if (token === '??') return [{ kind: 'sql', text: '?' }];
    if (/^(--|\/\*)/.test(token))
      return [{ kind: 'sql', text: ` ${token.replace(/[^\n]+/g, '')}` }];
    return parseQuoted(token, offset);
  });
}

function parseQuoted(text: string, start: number): QueryPart[] {
  return split(text, start, reference, ([{ length }, sign, name = ''], offset) => [
    sign === 'P!'
      ? { kind: 'spliced', name, offset, length }
      : {
          kind: 'mistake',
          message: 'A parameter cannot be bound inside quotes.',
          remedy: `Join it to the text, as in '%' || $P{${name}} || '%'.`,
          offset,
          length,
        },
  ]);
}

function split(
  text: string,
  start: number,
  pattern: RegExp,
  read: (match: RegExpExecArray, offset: number) => QueryPart[],
): QueryPart[] {
  const parts: QueryPart[] = [];
  let end = 0;
  for (const match of text.matchAll(pattern)) {
    parts.push({ kind: 'sql', text: text.slice(end, match.index) });
    parts.push(...read(match, start + match.index));
    end = match.index + match[0].length;
  }
  return [...parts, { kind: 'sql', text: text.slice(end) }];
}

function partOf(sign: string, content: string, written: Written): QueryPart {
  if (sign !== 'X') return { kind: sign === 'P' ? 'bound' : 'spliced', name: content, ...written };
  const separator = /[,;|]/.exec(content)?.[0] ?? ',';
  const [name = '', column = '', ...names] = content.split(separator).map((each) => each.trim());
  if (isClauseFunction(name) && column && names.length === clauseParameters[name])
    return { kind: 'clause', function: name, column, names, ...written };
  return {
    kind: 'mistake',
    message: `$X{${content}} is not a clause.`,
    remedy: `Write a function, a column and its parameters, as in $X{IN, region, regions}. The functions are ${Object.keys(clauseParameters).join(', ')}.`,
    ...written,
  };
}

function isClauseFunction(name: string): name is ClauseFunction {
  return Object.hasOwn(clauseParameters, name);
}
