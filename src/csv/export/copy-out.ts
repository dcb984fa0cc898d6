import { to as copyTo } from 'pg-copy-streams';
import { beginTransaction, type Database } from '../../database/index.ts';

/** A row's values as PostgreSQL spells them. */
export type TextRow = (string | null)[];

const lineFeed = 10;

/** The rows of a query, in batches, no faster than they are taken. */
export async function* copyOut(database: Database, query: string): AsyncGenerator<TextRow[]> {
  const client = await database.pool.connect();
  let isReusable = false;
  try {
    await client.query(`${beginTransaction(database.schema)}; SET LOCAL statement_timeout = 0`);
    const stream = client.query(copyTo(`COPY (${query}) TO STDOUT`));
    // The stream reports the loss of its connection even after the reader has gone.
    stream.on('error', () => undefined);
    let unfinished: Buffer[] = [];
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      const end = chunk.lastIndexOf(lineFeed);
      if (end >= 0) {
        const lines = Buffer.concat([...unfinished, chunk.subarray(0, end)]).toString();
        unfinished = [];
        yield lines.split('\n').map(parseLine);
      }
      unfinished.push(chunk.subarray(end + 1));
    }
    await client.query('COMMIT');
    isReusable = true;
  } finally {
    // Closing the connection is the only way to leave a COPY early.
    client.release(!isReusable);
  }
}

const escapes: Partial<Record<string, string>> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

function parseLine(line: string): TextRow {
  const values = line.split('\t');
  return line.includes('\\') ? values.map(unescaped) : values;
}

function unescaped(value: string): string | null {
  if (value === '\\N') return null;
  if (!value.includes('\\')) return value;
  return value.replace(/\\(.)/g, (_, letter: string) => escapes[letter] ?? letter);
}
