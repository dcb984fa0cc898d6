/** The elements of a table that hold no data of their own: constraints, indexes and triggers. */
import { columnName, fitName, quoteName, type Attribute, type Rule } from '../../model/index.ts';
import { toPostgres } from '../../pattern/index.ts';
import { literal, nameFor } from './sql.ts';
import { tracking } from './tracking.ts';

export type TableElement = Check | ForeignKey | Index | Trigger;

interface ElementOf<Kind> {
  readonly kind: Kind;
  readonly name: string;
}

export interface Check extends ElementOf<'check'> {
  readonly column: string;
  readonly condition: string;
  /** As the DSL spells it. */
  readonly rule: string;
}

export interface ForeignKey extends ElementOf<'foreign key'> {
  readonly column: string;
  readonly target: string;
  readonly onDelete: 'SET NULL' | 'CASCADE';
}

export interface Index extends ElementOf<'index'> {
  readonly column: string;
  readonly unique: boolean;
}

export interface Trigger extends ElementOf<'trigger'> {
  readonly event: string;
  readonly level: string;
  readonly routine: string;
  readonly arguments: readonly string[];
}

export const triggerRoutines = {
  object: '__he_track_update__',
  link: '__he_track_link_update__',
  deletion: '__he_track_deletion__',
} as const;

/** Only elements with such a name are ever dropped: all others belong to the user. */
export function isOurs(name: string): boolean {
  return /^(__he_(ck|fk|idx|on)_|__idx_he_sync_)/.test(name);
}

export function foreignKey(
  column: string,
  target: string,
  onDelete: ForeignKey['onDelete'],
): ForeignKey {
  const name = nameFor(`__he_fk_${column}`, [target, onDelete]);
  return { kind: 'foreign key', name, column, target, onDelete };
}

export function index(table: string, column: string, unique = false): Index {
  const name = nameFor(`__he_idx_${table}_${column}`, [table, column, unique]);
  return { kind: 'index', name, column, unique };
}

/** Named as Helium names it, so that a schema made by Helium does not get a second. */
export function transactionIndex(table: string): Index {
  const name = fitName(`__idx_he_sync_${table}_txid__`);
  return { kind: 'index', name, column: tracking.transactionColumn, unique: false };
}

/** None fires on INSERT, which column defaults take care of at a fraction of the cost. */
export function trackingTriggers(kind: 'object' | 'link', key: readonly string[]): Trigger[] {
  const trigger = (name: string, definition: Omit<Trigger, 'kind' | 'name'>): Trigger => ({
    kind: 'trigger',
    name: nameFor(`__he_on_${name}`, definition),
    ...definition,
  });
  const deletion = { routine: triggerRoutines.deletion, arguments: key };
  const columns = key.map(quoteName);
  const keyChanged = columns.map((column) => `OLD.${column} <> NEW.${column}`).join(' OR ');
  return [
    trigger('update', {
      event: 'BEFORE UPDATE',
      level: 'FOR EACH ROW',
      routine: triggerRoutines[kind],
      arguments: [],
    }),
    trigger('delete', {
      event: 'AFTER DELETE',
      level: 'REFERENCING OLD TABLE AS deleted FOR EACH STATEMENT',
      ...deletion,
    }),
    trigger('truncate', { event: 'BEFORE TRUNCATE', level: 'FOR EACH STATEMENT', ...deletion }),
    // To a reader, a row that gets another key is gone from under its old one.
    trigger('new_key', {
      event: `AFTER UPDATE OF ${columns.join(', ')}`,
      level: `FOR EACH ROW WHEN (${keyChanged})`,
      ...deletion,
    }),
  ];
}

export function checkName(column: string, rule: string, condition: string): string {
  return nameFor(`__he_ck_${column}_${rule.slice(0, rule.indexOf('('))}`, condition);
}

/** One constraint for each distinct rule that SQL can express. */
export function checks(attribute: Attribute): Check[] {
  const column = columnName(attribute);
  const found = new Map<string, Check>();
  for (const rule of attribute.validations.flatMap(({ rules }) => rules)) {
    const condition = conditionOf(rule, quoteName(column), attribute.type.kind === 'decimal');
    if (condition === undefined) continue;
    const name = checkName(column, spelling(rule), condition);
    found.set(name, { kind: 'check', name, column, condition, rule: spelling(rule) });
  }
  return [...found.values()];
}

/** A check passes when its condition is null, so that only `notnull` refuses null. */
function conditionOf(rule: Rule, column: string, decimal: boolean): string | undefined {
  switch (rule.kind) {
    case 'notnull':
      return `${column} IS NOT NULL`;
    case 'minlen':
      return `char_length(${column}) >= ${rule.limit}`;
    case 'maxlen':
      return `char_length(${column}) <= ${rule.limit}`;
    case 'minval':
      // PostgreSQL sorts NaN above every number, but it is within no limit.
      if (decimal) return `${column} >= '${rule.limit}' AND ${column} <> 'NaN'`;
      return `${column} >= ${exactly(Math.ceil(rule.limit))}`;
    case 'maxval':
      if (decimal) return `${column} <= '${rule.limit}'`;
      return `${column} <= ${exactly(Math.floor(rule.limit))}`;
    case 'regex': {
      const pattern = toPostgres(rule.pattern);
      return pattern === undefined ? undefined : `${column} ~ ${literal(pattern)}`;
    }
  }
}

/** Past 2^53, a number prints as the shortest digits that identify it, which are not its value. */
function exactly(whole: number): string {
  return BigInt(whole).toString();
}

function spelling(rule: Rule): string {
  if (rule.kind === 'notnull') return 'notnull()';
  return rule.kind === 'regex' ? `regex("${rule.pattern}")` : `${rule.kind}(${rule.limit})`;
}
