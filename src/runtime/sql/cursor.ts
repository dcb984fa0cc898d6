import type { Session } from './session.ts';
import type { Row, Statement } from './statement.ts';

let cursorsOpened = 0;

/**
 * PostgreSQL finds all the rows of a `FETCH` before it sends any. With several in flight, it finds
 * the rows of one while this process parses those of the one before.
 */
const fetchesPerBatch = 8;

/**
 * The rows of a query, a batch at a time. With `readsAhead`, the next batch is fetched while the
 * caller works on this one, so the caller must send no statement of its own.
 */
export async function* fetchInBatches(
  session: Session,
  { text, values }: Statement,
  { size, readsAhead }: { readonly size: number; readonly readsAhead: boolean },
): AsyncGenerator<Row[]> {
  const name = `helium_cursor_${cursorsOpened++}`;
  const run = (command: string, given: readonly unknown[] = []) =>
    session.run({ text: command, values: given, unprepared: true });
  const count = Math.ceil(size / fetchesPerBatch);
  const fetchPart = { text: `FETCH ${count} FROM ${name}`, values: [], unprepared: true };
  const fetch = () => session.runRepeatedly(fetchPart, fetchesPerBatch);
  await session.begin();
  await run(`DECLARE ${name} NO SCROLL CURSOR FOR ${text}`, values);
  let ahead: ReturnType<typeof fetch> | undefined;
  let hasFailed = false;
  try {
    for (let more = true; more;) {
      const fetching = ahead ?? fetch();
      ahead = undefined;
      hasFailed = true;
      const { rows } = await fetching;
      hasFailed = false;
      more = rows.length >= size;
      if (more && readsAhead) (ahead = fetch()).catch(() => undefined);
      yield rows;
    }
  } finally {
    await ahead;
    if (!hasFailed) await run(`CLOSE ${name}`);
  }
}
