/** An element's name holds those of its table and column. It follows them, and is not built again. */
import { quoteName } from '../../model/index.ts';
import { liveTable, type Catalogue, type Relation } from './catalogue.ts';
import { change, exclusive, type Change } from './change.ts';
import { renameElement } from './ddl.ts';
import { isSound } from './elements.ts';
import type { PlanContext } from './plan-context.ts';
import {
  checkName,
  foreignKey,
  index,
  transactionIndex,
  type TableElement,
} from './table-elements.ts';

/** Files each element under its new name in `relations`, which already has the other new names. */
export function planElementRenames(context: PlanContext): Change[] {
  const { schema, layout, relations } = context;
  return layout.tables.flatMap((table) => {
    const live = liveTable(relations, table.name);
    if (!live) return [];
    const statements = table.elements.flatMap((element) => {
      const present = live.elements.get(formerName(element, table.name, live, relations));
      if (!present || !isSound(context, live, present) || live.elements.has(element.name))
        return [];
      live.elements.delete(present.name);
      live.elements.set(element.name, present);
      return renameElement(schema, table.name, present, element.name);
    });
    if (statements.length === 0) return [];
    return change(
      `Rename the indexes and constraints of ${table.subject} to match`,
      statements,
      exclusive(table.name, { purpose: 'rename' }),
    );
  });
}

function formerName(
  element: TableElement,
  table: string,
  live: Relation,
  relations: Catalogue['relations'],
): string {
  if (element.kind === 'trigger') return element.name;
  const column = live.columns.get(element.column)?.name ?? element.column;
  switch (element.kind) {
    case 'index':
      return element.name === transactionIndex(table).name
        ? transactionIndex(live.name).name
        : index(live.name, column, element.unique).name;
    case 'foreign key': {
      const target = relations.get(element.target)?.name ?? element.target;
      return foreignKey(column, target, element.onDelete).name;
    }
    case 'check': {
      const condition = element.condition.replaceAll(quoteName(element.column), quoteName(column));
      return checkName(column, element.rule, condition);
    }
  }
}
