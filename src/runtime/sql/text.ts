/** One statement of a program's SQL, cut at its `?` placeholders. */
export interface SqlStatement {
  /** One more than there are placeholders. Comments are left out. */
  readonly pieces: readonly string[];
  /** In lower case. */
  readonly firstWord: string;
}

const token = new RegExp(
  [
    /[eE]'(?:[^'\\]+|\\[^]|'')*'?/,
    /[\w\u0080-\uffff][\w$\u0080-\uffff]*/,
    /'[^']*'?/,
    /"[^"]*"?/,
    /\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$/,
    /--[^\r\n]*/,
    /\/\*|\?\?|[^]/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'y',
);

/** Reads SQL as far as is needed to find placeholders and ends. As in JDBC, `??` is a plain `?`. */
export function splitStatements(sql: string): SqlStatement[] {
  const statements: SqlStatement[] = [];
  let pieces: string[] = [];
  let piece = '';
  const endStatement = () => {
    pieces.push(piece);
    const firstWord = /^[\s(]*(\w*)/.exec(pieces[0] ?? '')?.[1]?.toLowerCase() ?? '';
    if (pieces.length > 1 || piece.trim() !== '') statements.push({ pieces, firstWord });
    [pieces, piece] = [[], ''];
  };

  for (let position = 0; position < sql.length;) {
    token.lastIndex = position;
    const text = token.exec(sql)?.[0] ?? '';
    let end = position + text.length;
    if (text === ';') {
      endStatement();
    } else if (text === '?') {
      pieces.push(piece);
      piece = '';
    } else if (text === '/*' || text.startsWith('--')) {
      if (text === '/*') end = endOfComment(sql, end);
      piece += ' ';
    } else {
      if (text.length > 1 && text.startsWith('$')) end = endOfQuote(sql, text, end);
      piece += text === '??' ? '?' : sql.slice(position, end);
    }
    position = end;
  }
  endStatement();
  return statements;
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
