/** Retries the entries, links and files that could not be written when they arrived. */
import { counted } from '../../model/index.ts';
import { parseJson } from '../journey/index.ts';
import type { OwnTables, Transaction } from '../state/index.ts';
import type { Session } from '../session.ts';
import { merge, type Revisit } from './merge.ts';
import { resolveReferences } from './references.ts';

const pageSize = 1000;

/**
 * Writes the entries that were held for a change of Helium's which did not overwrite them in the
 * end, because Journey refused it or had received it before them.
 */
export function releaseHeld(session: Session): Promise<void> {
  return revisit(
    session,
    ({ sent, outbox }) => `refused_at IS NULL
      AND NOT EXISTS (SELECT FROM ${sent} s WHERE (s.id, s.table_name) = (page.id, page.table_name))
      AND NOT EXISTS (SELECT FROM ${outbox} o WHERE (o.id, o.table_name) = (page.id, page.table_name) AND NOT resting)`,
  );
}

/** Retries the refused records and the waiting links, and abandons those that are too old. */
export async function reconcile(session: Session): Promise<void> {
  await revisit(session, () => 'refused_at IS NOT NULL');
  await inPages(
    session,
    'references',
    () => 'true',
    async (transaction, records) => {
      await resolveReferences(
        transaction,
        session,
        records.map(({ id }) => id),
      );
    },
  );
  await abandonOverdue(session);
}

async function revisit(session: Session, condition: (own: OwnTables) => string): Promise<void> {
  await inPages(session, 'held', condition, async (transaction, records) => {
    const written = await merge(transaction, session, [], records);
    session.totals.pulled += written;
  });
}

async function inPages(
  { connection }: Session,
  source: 'held' | 'references',
  condition: (own: OwnTables) => string,
  work: (transaction: Transaction, records: readonly Revisit[]) => Promise<void>,
): Promise<void> {
  const pageAfter = ({ id, table }: Revisit) =>
    connection.write(async (transaction) => {
      const page = await transaction.query<Revisit & { chosen: boolean }>(
        `SELECT id, table_name AS table, ${condition(transaction.own)} AS chosen
         FROM ${transaction.own[source]} page WHERE (id, table_name) > ($1, $2)
         ORDER BY id, table_name LIMIT ${pageSize}`,
        [id, table],
      );
      const chosen = page.filter((record) => record.chosen);
      if (chosen.length > 0) await work(transaction, chosen);
      return page[pageSize - 1];
    });
  let last: Revisit | undefined = { id: '00000000-0000-0000-0000-000000000000', table: '' };
  while (last) last = await pageAfter(last);
}

async function abandonOverdue({ connection, config, app }: Session): Promise<void> {
  const days = config.journeyToHelium.reconCutOffDays;
  const kinds = [
    {
      source: 'references',
      since: 'since',
      subject: "'the link ' || column_name",
      record: "json_build_object('target', target)::text",
    },
    {
      source: 'files',
      since: 'place IS NOT NULL AND since',
      subject: "'the file for ' || column_name",
      record: "json_build_object('attachment', attachment, 'url', url)::text",
    },
    { source: 'held', since: 'refused_at', subject: "'writing the record'", record: 'entry' },
  ] as const;
  for (const { source, since, subject, record } of kinds) {
    for (let count = pageSize; count === pageSize;) {
      count = await connection.write(async (transaction) => {
        const table = transaction.own[source];
        const rows = await transaction.query<Revisit & { subject: string; record: string }>(
          `DELETE FROM ${table} WHERE ctid = ANY (ARRAY(
             SELECT ctid FROM ${table} WHERE ${since} < now() - make_interval(days => $1) LIMIT ${pageSize}
           )) RETURNING id, table_name AS table, ${subject} AS subject, ${record} AS record`,
          [days],
        );
        for (const row of rows) {
          transaction.report({
            kind: 'abandoned',
            object: app.find(({ name }) => name === row.table)?.object.name ?? row.table,
            id: row.id,
            message: `Gave up on ${row.subject} after ${counted(days, 'day')}`,
            record: parseJson(row.record),
          });
        }
        return rows.length;
      });
    }
  }
}
