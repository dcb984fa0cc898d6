/** A plan of derived indexes, in words and as SQL. */
import { counted, qualifiedName, quoteName } from '../../model/index.ts';
import { change, type Change } from '../schema/change.ts';
import { maxIndexesPerTable } from './choose.ts';
import type { IndexPlan, PlannedIndex } from './plan.ts';

export interface IndexStep extends Change {
  readonly table: string;
  readonly name: string;
  readonly action: 'build' | 'drop';
}

/** An index is dropped only after the one that replaces it is built, unless that needs its name. */
export function stepsOf(schema: string, plan: IndexPlan, concurrently: boolean): IndexStep[] {
  const builds = plan.missing.map((index): IndexStep => {
    const { table, name, definition } = index;
    const sql = `CREATE INDEX ${concurrently ? 'CONCURRENTLY ' : ''}${quoteName(name)} ON ${qualifiedName(schema, table)} (${definition})`;
    const blocks = concurrently ? 'nothing' : 'writes';
    const impact = { blocks, tables: [table], duration: 'scan' } as const;
    return { action: 'build', table, name, ...change(`Index ${explain(index)}`, [sql], impact) };
  });
  const drops = plan.unwanted.map(({ table, name }): IndexStep => {
    const sql = `DROP INDEX CONCURRENTLY IF EXISTS ${qualifiedName(schema, name)}`;
    const description = `Drop the derived index ${name}, which is no longer needed`;
    return { action: 'drop', table, name, ...change(description, [sql], { tables: [table] }) };
  });
  const isInTheWay = (drop: IndexStep) => builds.some(({ name }) => name === drop.name);
  return [...drops.filter(isInTheWay), ...builds, ...drops.filter((drop) => !isInTheWay(drop))];
}

export function omissionNotices({ omitted }: IndexPlan): string[] {
  return omitted.map(
    (index) =>
      `A table gets at most ${maxIndexesPerTable} derived indexes, so there is none of ${explain(index)}. A script can make one.`,
  );
}

const mostLinesNamed = 3;

function explain({ object, keys, needs }: PlannedIndex): string {
  const members = keys.map(
    ({ member, text, descending }) =>
      member + (text === 'lower' ? ' in lower case' : '') + (descending ? ' descending' : ''),
  );
  const lines = [...new Set(needs.map(({ file, line }) => `${file}:${line}`))];
  const others = lines.splice(mostLinesNamed).length;
  const order = keys.length > 0 ? `by ${members.join(', ')}` : 'in the order of saving';
  return `${object} ${order}, for ${lines.join(', ')}${others > 0 ? ` and ${counted(others, 'other line')}` : ''}`;
}
