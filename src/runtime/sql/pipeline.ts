import type pg from 'pg';

/**
 * Sends queries in one write, without waiting for each answer, so that `BEGIN` and `COMMIT` cost no
 * round trip of their own. It rejects with the first error, once every query has been answered.
 */
export function pipeline(
  client: pg.PoolClient,
  queries: readonly (string | pg.QueryConfig)[],
): Promise<pg.QueryResult[]> {
  // The mode is on only for this long, because pg refuses COPY while it is.
  const switchable = client as { pipeline: boolean };
  const { stream } = (client as pg.PoolClient & pg.Client).connection;
  return new Promise((resolve, reject) => {
    const results: pg.QueryResult[] = [];
    let unanswered = queries.length;
    const answer = (error: Error | undefined, result: pg.QueryResult) => {
      if (error) failure ??= error;
      else results.push(result);
      if (--unanswered > 0) return;
      switchable.pipeline = false;
      if (failure) reject(failure);
      else resolve(results);
    };
    let failure: Error | undefined;

    switchable.pipeline = true;
    stream.cork();
    for (const query of queries) {
      // pg may fail to encode a query. The server never hears of that, and would obey a COMMIT.
      if (failure) {
        stream.destroy();
        reject(failure);
        return;
      }
      client.query(query, answer);
    }
    stream.uncork();
  });
}
