/** Edits a statement's text at its tokens, so that its strings and comments cannot mislead. */
import type { ScanToken } from 'libpg-query';

async function tokensOf(sql: string): Promise<ScanToken[]> {
  const { scan } = await import('libpg-query');
  return (await scan(sql)).tokens.filter(({ tokenName }) => !tokenName.endsWith('COMMENT'));
}

function isKeyword(token: ScanToken | undefined, keyword: string): token is ScanToken {
  return token?.text.toUpperCase() === keyword;
}

/** Tokens count bytes. */
function around(sql: string, start: number, end = start): [string, string] {
  const bytes = Buffer.from(sql);
  return [bytes.toString('utf8', 0, start), bytes.toString('utf8', end)];
}

/** An UPDATE or a DELETE, for only those of its rows that also meet the condition. */
export async function restricted(sql: string, condition: string): Promise<string> {
  let depth = 0;
  for (const token of await tokensOf(sql)) {
    depth += Number(token.text === '(') - Number(token.text === ')');
    if (depth > 0 || token.text.toUpperCase() !== 'WHERE') continue;
    const [head, own] = around(sql, token.end);
    return `${head} (${own}\n) AND ${condition}`;
  }
  return `${sql}\nWHERE ${condition}`;
}

/** A CREATE INDEX with or without CONCURRENTLY, whichever it was written with. */
export async function indexStatement(sql: string, { concurrently = false } = {}): Promise<string> {
  const tokens = await tokensOf(sql);
  const place = tokens.findIndex((token) => isKeyword(token, 'INDEX'));
  const [index, next] = tokens.slice(place);
  if (!index) return sql;
  const [head, tail] = around(
    sql,
    index.end,
    isKeyword(next, 'CONCURRENTLY') ? next.end : index.end,
  );
  return `${head}${concurrently ? ' CONCURRENTLY' : ''}${tail}`;
}

/** A CREATE INDEX whose table is named with its schema. `schema` is SQL, and so already quoted. */
export async function inSchema(sql: string, schema: string): Promise<string> {
  const tokens = await tokensOf(sql);
  const on = tokens.findIndex((token) => isKeyword(token, 'ON'));
  const [table, next] = tokens.slice(on + (isKeyword(tokens[on + 1], 'ONLY') ? 2 : 1));
  if (!table || next?.text === '.') return sql;
  return around(sql, table.start).join(` ${schema}.`);
}
