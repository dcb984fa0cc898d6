/** Plans the columns of a table that exists. */
import { quoteName } from '../../model/index.ts';
import { label, type LiveColumn, type Relation } from './catalogue.ts';
import { change, exclusive, type Impact } from './change.ts';
import { addColumn, alterTable, changeColumn, dropElement } from './ddl.ts';
import { dropDerivedIndexes } from './derived-indexes.ts';
import { isEmptyProvisional } from './provisional.ts';
import { byName, widerTypes, type ManagedTable } from './managed.ts';
import { columnSubject, type Column, type Table } from './layout.ts';
import { dependentViews, rowsBreaking } from './preconditions.ts';
import { isOurs } from './table-elements.ts';
import type { Findings, PlanContext } from './plan-context.ts';
import { literal } from './sql.ts';
import { obstaclesToBatches } from './widening.ts';

/** One table as it should be, as it is, and as the last migration knew it. */
export interface Comparison {
  readonly table: Table;
  readonly live: Relation;
  readonly known: ManagedTable | undefined;
}

export async function planColumns(
  context: PlanContext,
  comparison: Comparison,
  findings: Findings,
): Promise<void> {
  const { schema } = context;
  const { table, live, known } = comparison;
  const knownColumns = byName(known?.columns ?? []);
  for (const column of table.columns) {
    const subject = columnSubject(table, column.name);
    const present = live.columns.get(column.name);
    if (!present) {
      const statements = await addColumn(schema, table.name, column);
      // A default that differs from row to row has to be written into each.
      const impact = exclusive(
        table.name,
        column.default?.startsWith('nextval(') ? rewriting(table) : {},
      );
      findings.changes.push(change(`Add a column for ${subject}`, statements, impact));
      continue;
    }
    const before = knownColumns.get(column.name);
    const altered = context.altered.has(label('column', live.name, present.name));
    if (column.type === 'integer' && before?.widened && widerTypes.includes(present.type)) {
      await keepWidened(context, table, column, findings);
    } else if (present.type !== column.type && (altered || before?.type !== column.type)) {
      // When neither the model nor a person has changed it since the last run, a script chose its type.
      await planType(context, comparison, column, present, findings);
    }
    const repair = {
      name: column.name,
      default: altered || !present.hasDefault ? column.default : undefined,
      notNull: column.notNull && !present.notNull,
    };
    if (repair.default !== undefined || repair.notNull) {
      const statements = await changeColumn(schema, table.name, column.name, repair);
      const impact = exclusive(table.name, { duration: repair.notNull ? 'scan' : 'moment' });
      findings.changes.push(change(`Restore the definition of ${subject}`, statements, impact));
    }
    const { members } = column;
    if (members && present.type === 'text' && !before?.members?.every((m) => members.includes(m))) {
      const condition = `${quoteName(column.name)} = ANY (ARRAY[${members.map(literal).join(', ')}]::text[])`;
      const rows = await rowsBreaking(context, table, { column: column.name, condition });
      if (rows) findings.notices.push(`${subject} holds a value that its enum lacks in ${rows}.`);
    }
  }
}

/** PostgreSQL does not keep a table's rows for older snapshots when it rewrites the table. */
function rewriting({ name }: Table): Partial<Impact> {
  const breaks = `A request that is under way while ${name} is rewritten can find that table empty.`;
  return { duration: 'rewrite', breaks };
}

const numbers = ['integer', ...widerTypes];

export function holdsInt(column: string): string {
  const name = quoteName(column);
  return `${name} BETWEEN -2147483648 AND 2147483647 AND ${name} = trunc(${name})`;
}

/** Narrowing it would rewrite the table, and stop the release that widened it. */
async function keepWidened(
  context: PlanContext,
  table: Table,
  { name }: Column,
  findings: Findings,
) {
  const rows = await rowsBreaking(context, table, { column: name, condition: holdsInt(name) });
  if (!rows) return;
  findings.refusals.push({
    problem: `${columnSubject(table, name)} is an int again, but holds a value that is not one in ${rows}.`,
    remedy: 'Keep the wider type in the model, or correct the rows with "helium db sql".',
  });
}

async function planType(
  context: PlanContext,
  { table, live }: Comparison,
  column: Column,
  present: LiveColumn,
  findings: Findings,
): Promise<void> {
  const { schema } = context;
  const subject = columnSubject(table, column.name);
  const storage = { table: live.name, column: present.name };
  findings.refusals.push(
    ...(await dependentViews(context, storage, `Changing the type of ${subject}`)),
  );
  if (present.type === 'integer' && numbers.includes(column.type)) {
    const action = `ALTER ${quoteName(column.name)} TYPE ${column.type}`;
    const statement = alterTable(schema, table.name, action);
    const obstacles = await obstaclesToBatches(context, storage);
    const impact = exclusive(table.name, {
      ...rewriting(table),
      widens: obstacles.length === 0 ? column : undefined,
      onlineRemedy:
        obstacles.length === 0
          ? 'It is done in batches in a run that renames nothing, so rename in one migration and widen in the next.'
          : `It would be done in batches, but for ${obstacles.join(', and ')}. Drop that first, and let a script add it again.`,
    });
    findings.changes.push(change(`Widen ${subject} to ${column.type}`, [statement], impact));
    return;
  }
  const name = quoteName(present.name);
  const derived = await dropDerivedIndexes(context, storage);
  if (await isEmptyProvisional(context, { table: table.name, column: column.name })) {
    const statement = alterTable(
      schema,
      table.name,
      `ALTER ${name} TYPE ${column.type} USING NULL`,
    );
    findings.changes.push(
      change(
        `Change the empty ${subject} to ${column.type}`,
        [...derived, statement],
        exclusive(table.name, { duration: 'rewrite' }),
      ),
    );
    return;
  }
  const using = conversion(name, present.type, column.type);
  // A constraint written for the old type may not even compile for the new one.
  const checks = [...live.elements.values()].filter(
    (element) => isOurs(element.name) && element.column === present.name,
  );
  const drops = await Promise.all(checks.map((each) => dropElement(schema, live.name, each)));
  findings.refusals.push({
    problem: `${subject} is ${present.type} in the database, but the model needs ${column.type}. Converting it could lose data.`,
    remedy: 'Change the model back, give the attribute a new name, or convert the column yourself:',
    sql: [
      ...drops.flat(),
      ...derived,
      alterTable(schema, live.name, `ALTER ${name} TYPE ${column.type} USING ${using}`),
    ],
  });
}

function conversion(column: string, from: string, to: string): string {
  if (to === 'bytea') return `convert_to(${column}::text, 'UTF8')`;
  if (from === 'bytea') return `convert_from(${column}, 'UTF8')::${to}`;
  if (from === 'boolean' && numbers.includes(to)) return `${column}::integer`;
  if (to === 'boolean' && numbers.includes(from)) return `${column} <> 0`;
  const direct = from === 'text' || to === 'text' || [from, to].every((t) => numbers.includes(t));
  return direct ? `${column}::${to}` : `${column}::text::${to}`;
}
