/** Copies what Journey knows of its users, their sessions and their devices to the app's tables. */
import { idColumn, quoteName } from '../../model/index.ts';
import { isObject, type Listed } from '../journey/index.ts';
import { isolatingRefusals, type Transaction } from '../state/index.ts';
import { asUuid, toHelium, ConversionError, type AppColumn, type Value } from '../mapping/index.ts';
import { retrying } from '../retry.ts';
import { insertRows, updateRows, type Values } from '../rows.ts';
import type { Session } from '../session.ts';
import type { EnrolmentPlan, EnrolmentTable } from './plan.ts';

interface Source {
  readonly id: string;
  readonly parent?: string;
  readonly facts: Readonly<Record<string, unknown>>;
}

export async function updateEnrolment(session: Session, plan: EnrolmentPlan): Promise<void> {
  const { journey, connection, config } = session;
  if (plan.user.facts.length === 0 && !plan.session && !plan.container) return;
  const type = plan.config.type === 'user' ? userType(session, plan) : undefined;
  const policy = {
    doing: 'download enrolment data',
    retries: config.journeyToHelium.downloadOplogMaxRetries,
    delayMinutes: config.journeyToHelium.downloadOplogRetryDelayMins,
  };
  for (let skip = 0; ;) {
    const { objects, more } = await retrying(session, policy, () =>
      type === undefined ? journey.users(skip) : journey.objects(type, skip),
    );
    await connection.write(
      (transaction) => writeUsers(transaction, plan, objects),
      plan.config.clientId,
    );
    if (!more || objects.length === 0) return;
    skip += objects.length;
  }
}

/** The name of Journey's model for users. */
export function userType({ tables }: Session, { config, user: { table } }: EnrolmentPlan): string {
  return (
    config.journeyObjectName ?? tables.find(({ name }) => name === table.name)?.type ?? table.name
  );
}

export function factAsValue(column: AppColumn, fact: unknown): Value {
  if (typeof fact === 'boolean' && column.kind === 'string') return fact ? 'Yes' : 'No';
  return toHelium(column, fact, true);
}

async function writeUsers(
  transaction: Transaction,
  plan: EnrolmentPlan,
  listed: readonly Listed[],
): Promise<void> {
  const all = listed.flatMap((user) => {
    const facts = plan.config.type === 'user' ? user.enrollment : user;
    return sourceOf(user.id, facts);
  });
  // Users come and go through the oplog. Only those that Helium has are described here.
  const present = await existing(transaction, plan.user, idColumn, all);
  const users = all.filter(({ id }) => present.has(id));
  await save(transaction, plan.user, users, present);

  const sessions = users.flatMap(({ id: parent, facts: { sessions } }) =>
    (Array.isArray(sessions) ? sessions : [])
      .filter(isObject)
      .flatMap((facts) => sourceOf(facts.id, facts, parent)),
  );
  if (plan.session) {
    await save(
      transaction,
      plan.session,
      sessions,
      await existing(transaction, plan.session, idColumn, sessions),
    );
  }
  if (plan.container) {
    // Journey gives a container no id. A new one takes its session's; an old one keeps its own.
    const containers = sessions.flatMap(({ id, facts }) => sourceOf(id, facts.container, id));
    const key = plan.container.parent?.column ?? idColumn;
    await save(
      transaction,
      plan.container,
      containers,
      await existing(transaction, plan.container, key, containers),
    );
  }
}

function sourceOf(given: unknown, facts: unknown, parent?: string): Source[] {
  const id = asUuid(given);
  return id !== undefined && isObject(facts) ? [{ id, parent, facts }] : [];
}

/** The id of each row that has a source's id in the given column, by that source's id. */
async function existing(
  transaction: Transaction,
  { table }: EnrolmentTable,
  column: string,
  sources: readonly Source[],
): Promise<Map<string, string>> {
  const rows = await transaction.query<{ source: string; id: string }>(
    `SELECT ${quoteName(column)} AS source, ${idColumn} AS id FROM ${table.sql}
     WHERE ${quoteName(column)} = ANY ($1)`,
    [sources.map(({ id }) => id)],
  );
  return new Map(rows.map(({ source, id }) => [source, id]));
}

async function save(
  transaction: Transaction,
  { table, parent, ...subject }: EnrolmentTable,
  sources: readonly Source[],
  present: ReadonlyMap<string, string>,
): Promise<void> {
  // A fact that Journey gives for nobody is not known to be null, so its attribute is left alone.
  const facts = subject.facts.filter(({ keys }) =>
    sources.some((source) => keys.some((key) => key in source.facts)),
  );
  const refuse = (id: string, reason: string) =>
    transaction.report({
      kind: 'helium-errors',
      object: table.object.name,
      id,
      message: `Helium did not take its enrolment data: ${reason}`,
    });
  const rows = sources.flatMap((source): (Values & { isNew: boolean })[] => {
    const values: Record<string, Value> = parent ? { [parent.column]: source.parent ?? null } : {};
    for (const fact of facts) {
      const given = fact.keys.map((key) => source.facts[key]).find((each) => each !== undefined);
      try {
        const inUtc = fact.isMoment ? toHelium({ kind: 'datetime' }, given, true) : given;
        values[fact.column] = factAsValue(fact, inUtc);
      } catch (error) {
        if (!(error instanceof ConversionError)) throw error;
        refuse(source.id, `${fact.name} ${error.message}`);
        return [];
      }
    }
    return [{ id: present.get(source.id) ?? source.id, values, isNew: !present.has(source.id) }];
  });
  const columns = parent ? [...facts, parent] : facts;
  const refused = await isolatingRefusals(transaction, rows, async (some) => {
    await updateRows(
      transaction,
      table,
      columns,
      some.filter(({ isNew }) => !isNew),
    );
    await insertRows(
      transaction,
      table,
      columns,
      some.filter(({ isNew }) => isNew),
    );
  });
  for (const [{ id }, reason] of refused) refuse(id, reason);
}
