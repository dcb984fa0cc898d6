import type { Database } from '../../database/index.ts';
import { Pager } from '../ui/index.ts';
import { withQuery } from './paths.ts';
import type { ConsoleRequest } from './section.ts';

const pageSize = 25;

/** `source` is the SQL that follows `FROM`. */
export async function countRows({ pool }: Database, source: string, values: unknown[] = []) {
  const text = `SELECT count(*)::float8 AS count FROM ${source}`;
  return (await pool.query<{ count: number }>(text, values)).rows[0]?.count ?? 0;
}

/** The rows that the request asks for, its URL, and the controls that lead to the others. */
export function paging(
  { field }: ConsoleRequest,
  total: number,
  path: string,
  query: Record<string, string> = {},
) {
  const asked = Math.trunc(Number(field('page'))) || 1;
  const page = Math.max(1, Math.min(asked, Math.ceil(total / pageSize)));
  const urlOf = (to: number) => withQuery(path, { ...query, page: to > 1 ? to : undefined });
  return {
    range: { limit: pageSize, offset: (page - 1) * pageSize },
    url: urlOf(page),
    pager: total > 0 && (
      <Pager page={page} pageSize={pageSize} total={total} goTo={(to) => ({ href: urlOf(to) })} />
    ),
  };
}
