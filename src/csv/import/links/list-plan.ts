/** The columns whose cells list the partners of a many-to-many relationship. */
import type { End, Shape } from '../../../runtime/index.ts';
import {
  type Column,
  type Destination,
  destinationsOf,
  looseName,
  pathOf,
  typeOf,
} from '../../columns.ts';
import { objectMapping } from '../../object-mapping.ts';
import type { Creation } from './match-plan.ts';

export interface ListPath {
  readonly end: End;
  /** What each item is, in the partner: its id, or an attribute. */
  readonly item: Destination;
  /** As the DSL spells it: `crops.name`. */
  readonly path: string;
}

export interface ListColumn extends ListPath {
  readonly position: number;
  readonly header: string;
  /** How to make a partner that is missing, from an item alone. */
  readonly creation: Creation | undefined;
}

export function asColumn({ end, item, position, header }: ListColumn): Column {
  return { ...item, through: [end], position, header, isList: true };
}

/** Values of other types may hold the very signs that set items apart. */
const itemKinds = new Set(['string', 'enum', 'int', 'bigint', 'uuid']);

export function listPathOf(shape: Shape, path: string): ListPath | undefined {
  const [name = '', attribute, further] = path.split('.');
  if (attribute === undefined || further !== undefined) return undefined;
  const ends = shape.ends.filter(
    ({ stored, storage, relationship }) =>
      stored && storage.kind === 'link-table' && relationship.origin !== 'unnamed',
  );
  const end =
    ends.find((each) => each.name === name) ??
    ends.find((each) => looseName(each.name) === looseName(name));
  const [item] = end ? destinationsOf(end.target, attribute, true) : [];
  if (!end || !item || item.kind === 'link' || !itemKinds.has(typeOf(item).kind)) return undefined;
  return { end, item, path: `${end.name}.${pathOf(item)}` };
}

/**
 * Ids need no flag, and any other list needs `--match`. `names` are the headers, with each that
 * `--map` names replaced by what it stands for. A relationship takes one list, the matched one first.
 */
export function listColumns(
  shape: Shape,
  headers: readonly string[],
  names: readonly string[],
  matched: readonly ListPath[],
  createMissing: boolean,
): ListColumn[] {
  const isMatched = ({ path }: ListPath) => matched.some((each) => each.path === path);
  const byEnd = new Map<End, ListColumn>();
  names.forEach((name, position) => {
    const list = listPathOf(shape, name);
    if (!list || !(isMatched(list) || (list.item.kind === 'id' && !byEnd.has(list.end)))) return;
    const header = headers[position] ?? name;
    const { end, item } = list;
    const creation =
      createMissing && item.kind === 'field' && item.field.type.kind !== 'enum'
        ? { mapping: objectMapping(end.target, [{ ...item, position: 0, header }]), matches: [] }
        : undefined;
    byEnd.set(end, { ...list, position, header, creation });
  });
  return [...byEnd.values()];
}
