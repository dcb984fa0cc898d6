/** Cuts SQL into statements, and those into tokens. */

export interface SqlToken {
  readonly kind: 'word' | 'quoted-name' | 'string' | 'number' | 'placeholder' | 'symbol';
  /** As it is sent to the database. */
  readonly text: string;
  /** What comes before it. A comment counts as one space. */
  readonly space: string;
}

export interface SqlStatement {
  readonly tokens: readonly SqlToken[];
  /** In lower case. */
  readonly firstWord: string;
}

const tokenPattern = new RegExp(
  [
    /[eE]'(?:[^'\\]+|\\[^]|'')*'?/,
    /[\w\u0080-\uffff][\w$\u0080-\uffff]*/,
    /(?:'[^']*'?)+/,
    /(?:"[^"]*"?)+/,
    /\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$/,
    /--[^\r\n]*/,
    /[ \t-\r]+/,
    /\/\*|\?\?|::|<[=><@]|>[=>]|!=|[-#]>>?|[=@]>|[^]/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'y',
);

/** Any text can be read. As in JDBC, `?` is a placeholder and `??` a plain `?`. */
export function splitStatements(sql: string): SqlStatement[] {
  const statements: SqlStatement[] = [];
  let tokens: SqlToken[] = [];
  let space = '';
  const endStatement = () => {
    const first = tokens.find(({ text }) => text !== '(');
    const firstWord = first?.kind === 'word' ? first.text.toLowerCase() : '';
    if (tokens.length > 0) statements.push({ tokens, firstWord });
    [tokens, space] = [[], ''];
  };

  for (let position = 0; position < sql.length;) {
    tokenPattern.lastIndex = position;
    const text = tokenPattern.exec(sql)?.[0] ?? '';
    let end = position + text.length;
    if (text === ';') {
      endStatement();
    } else if (text === '/*' || text.startsWith('--')) {
      if (text === '/*') end = endOfComment(sql, end);
      space += ' ';
    } else if (/^[ \t-\r]/.test(text)) {
      space += text;
    } else {
      if (text.length > 1 && text.startsWith('$')) end = endOfQuote(sql, text, end);
      tokens.push({
        kind: kindOf(text),
        text: text === '??' ? '?' : sql.slice(position, end),
        space,
      });
      space = '';
    }
    position = end;
  }
  endStatement();
  return statements;
}

function kindOf(text: string): SqlToken['kind'] {
  if (text === '?') return 'placeholder';
  if (/^(?:[eE]?'|\$.)/.test(text)) return 'string';
  if (text.startsWith('"')) return 'quoted-name';
  if (/^\d/.test(text)) return 'number';
  return /^[\w\u0080-\uffff]/.test(text) ? 'word' : 'symbol';
}

export function placeholderTokens({ tokens }: SqlStatement): SqlToken[] {
  return tokens.filter(({ kind }) => kind === 'placeholder');
}

function endOfQuote(sql: string, tag: string, from: number): number {
  const close = sql.indexOf(tag, from);
  return close < 0 ? sql.length : close + tag.length;
}

/** PostgreSQL's block comments nest. */
function endOfComment(sql: string, from: number): number {
  const bracket = /\/\*|\*\//g;
  bracket.lastIndex = from;
  for (let depth = 1; depth > 0;) {
    const found = bracket.exec(sql);
    if (!found) return sql.length;
    depth += found[0] === '/*' ? 1 : -1;
  }
  return bracket.lastIndex;
}
