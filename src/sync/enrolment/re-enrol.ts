/** Has Journey enrol a user afresh when the app sets that user's flag. */
import { counted, idColumn, quoteName } from '../../model/index.ts';
import { JourneyError } from '../journey/index.ts';
import type { AppColumn } from '../mapping/index.ts';
import { queued } from '../pipeline.ts';
import { retrying } from '../retry.ts';
import { updateRows } from '../rows.ts';
import type { Session } from '../session.ts';
import type { EnrolmentPlan } from './plan.ts';
import { factAsValue, userType } from './update.ts';

const pageSize = 100;

/** The function gives the number of users that it re-enrolled. */
export function reEnroller(session: Session, plan: EnrolmentPlan): () => Promise<number> {
  const { connection, journey, config } = session;
  const {
    reEnrolFlag: flag,
    user: { table },
  } = plan;
  const options = config.heliumToJourney;
  const policy = {
    doing: 're-enrol a user',
    retries: options.mergeChangesMaxRetries,
    delayMinutes: options.mergeChangesRetryDelayMins,
  };
  /** Their flags stay set, so they are tried at every pass, but they are reported only once. */
  const refused = new Set<string>();

  async function* flagged({ column }: AppColumn): AsyncGenerator<string[]> {
    for (let after: string | null | undefined = null; after !== undefined;) {
      const rows: { id: string }[] = await connection.inParallel((transaction) =>
        transaction.query(
          `SELECT ${idColumn} AS id FROM ${table.sql}
           WHERE lower(trim(${quoteName(column)}::text)) IN ('true', 't', 'yes')
             AND ($1::uuid IS NULL OR ${idColumn} > $1) ORDER BY 1 LIMIT ${pageSize}`,
          [after],
        ),
      );
      yield rows.map(({ id }) => id);
      after = rows[pageSize - 1]?.id;
    }
  }

  async function reEnrol(id: string): Promise<boolean> {
    let reply: Readonly<Record<string, unknown>>;
    try {
      reply = await retrying(session, policy, () =>
        plan.config.type === 'user'
          ? journey.reEnrol(userType(session, plan), id)
          : journey.authenticationToken(id),
      );
      if (reply.success === false) throw new JourneyError('Its answer was "success": false.');
    } catch (error) {
      if (!(error instanceof JourneyError) || error.status === 401) throw error;
      if (refused.has(id)) return false;
      refused.add(id);
      const message = `Journey did not re-enrol the user. ${error.message}`;
      await connection.write((transaction) => {
        transaction.report({ kind: 'journey-errors', object: table.object.name, id, message });
        return Promise.resolve();
      });
      return false;
    }
    const link = Object.values(reply).find(
      (each) => typeof each === 'string' && /^https?:/.test(each),
    );
    const facts: [AppColumn | undefined, unknown][] = [
      [flag, false],
      [plan.reEnrolledAt, new Date().toISOString()],
      [link === undefined ? undefined : plan.url, link],
    ];
    const known = facts.flatMap(([column, fact]) =>
      column ? { ...column, value: factAsValue(column, fact) } : [],
    );
    const values = Object.fromEntries(known.map(({ column, value }) => [column, value]));
    await connection.write(
      (transaction) => updateRows(transaction, table, known, [{ id, values }]),
      plan.config.clientId,
    );
    refused.delete(id);
    return true;
  }

  return async () => {
    if (!flag) return 0;
    let count = 0;
    for await (const ids of queued(flagged(flag), options.convertedReEnrollmentQueueSize)) {
      for (const id of ids) if (await reEnrol(id)) count++;
    }
    if (count > 0) session.log(`Re-enrolled ${counted(count, 'user')}.`);
    return count;
  };
}
