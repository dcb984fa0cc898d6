/** Plans the columns of a table that exists. */
import { quoteName } from '../../model/index.ts';
import { label, type LiveColumn, type Relation } from './catalogue.ts';
import { change } from './change.ts';
import { addColumn, alterTable, dropElement } from './ddl.ts';
import { isEmptyProvisional } from './provisional.ts';
import { byName, type ManagedTable } from './managed.ts';
import { columnSubject, type Column, type Table } from './layout.ts';
import { dependentViews, rowsBreaking } from './preconditions.ts';
import { isOurs } from './table-elements.ts';
import type { Findings, PlanContext } from './plan-context.ts';
import { literal } from './sql.ts';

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
      findings.changes.push(change(`Add a column for ${subject}`, statements));
      continue;
    }
    const before = knownColumns.get(column.name);
    const altered = context.altered.has(label('column', live.name, present.name));
    // When neither the model nor a person has changed it since the last run, a script chose its type.
    if (present.type !== column.type && (altered || before?.type !== column.type)) {
      await planType(context, comparison, column, present, findings);
    }
    const repairs = [
      column.default && (altered || !present.hasDefault) && `SET DEFAULT ${column.default}`,
      column.notNull && !present.notNull && 'SET NOT NULL',
    ].flatMap((repair) => (repair ? `ALTER ${quoteName(column.name)} ${repair}` : []));
    if (repairs.length > 0) {
      const statement = alterTable(schema, table.name, repairs.join(', '));
      findings.changes.push(change(`Restore the definition of ${subject}`, [statement]));
    }
    const { members } = column;
    if (members && present.type === 'text' && !before?.members?.every((m) => members.includes(m))) {
      const condition = `${quoteName(column.name)} = ANY (ARRAY[${members.map(literal).join(', ')}]::text[])`;
      const rows = await rowsBreaking(context, table, { column: column.name, condition });
      if (rows) findings.notices.push(`${subject} holds a value that its enum lacks in ${rows}.`);
    }
  }
}

const numbers = ['integer', 'bigint', 'double precision'];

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
    findings.changes.push(change(`Widen ${subject} to ${column.type}`, [statement]));
    return;
  }
  const name = quoteName(present.name);
  if (await isEmptyProvisional(context, { table: table.name, column: column.name })) {
    const statement = alterTable(
      schema,
      table.name,
      `ALTER ${name} TYPE ${column.type} USING NULL`,
    );
    findings.changes.push(change(`Change the empty ${subject} to ${column.type}`, [statement]));
    return;
  }
  const using = conversion(name, present.type, column.type);
  // A constraint written for the old type may not even compile for the new one.
  const checks = [...live.elements.values()].filter(
    (element) => isOurs(element.name) && element.column === present.name,
  );
  findings.refusals.push({
    problem: `${subject} is ${present.type} in the database, but the model needs ${column.type}. Converting it could lose data.`,
    remedy: 'Change the model back, give the attribute a new name, or convert the column yourself:',
    sql: [
      ...checks.map((element) => dropElement(schema, live.name, element)),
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
