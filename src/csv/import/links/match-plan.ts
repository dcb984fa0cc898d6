/** Works out which related objects are to be found by their values, and which are to be made. */
import type { End, Shape } from '../../../runtime/index.ts';
import { type Column, pathOf } from '../../columns.ts';
import { allMappings, type ObjectMapping, objectMapping } from '../../object-mapping.ts';
import type { Warnings } from '../../warnings.ts';

/** Columns by which to find an object, whose id then takes the place of the first one's value. */
export interface Match {
  readonly end: End;
  /** They may lead further, as `village.district.name` does in finding a village. */
  readonly columns: readonly Column[];
  readonly link: Column;
  /** How to make the object if there is none. */
  readonly creation?: Creation | undefined;
}

export interface Creation {
  readonly mapping: ObjectMapping;
  /** Those of the new object's own relationships. */
  readonly matches: readonly Match[];
}

export interface MatchPlan {
  /** The columns that are read. */
  readonly columns: Column[];
  /** Those that are written, once the matches have been found. */
  readonly written: Column[];
  readonly matches: Match[];
}

/** `sought` are those of the columns that `--match` names. */
export function planMatches(
  columns: readonly Column[],
  sought: readonly Column[],
  createMissing: boolean,
  depth = 0,
): MatchPlan {
  const plan: MatchPlan = { columns: [], written: [], matches: [] };
  const found = new Set<End>();
  for (const end of new Set(columns.flatMap(({ through }) => through[depth] ?? []))) {
    const inner = columns.filter(({ through }) => through[depth] === end);
    const below = planMatches(inner, sought, createMissing, depth + 1);
    const by = sought.filter((column) => inner.includes(column));
    const hasOwnAttribute = by.some(({ through }) => through.length === depth + 1);
    const [first] = by;
    // With village.name and --match village.district.name, a new village gets a stored district.
    if (!first || !(hasOwnAttribute || by.length === inner.length)) {
      plan.columns.push(...below.columns);
      plan.written.push(...below.written);
      plan.matches.push(...below.matches);
      continue;
    }
    const { position, header, through } = first;
    const link: Column = { kind: 'link', through: through.slice(0, depth), end, position, header };
    const creation =
      createMissing && hasOwnAttribute
        ? { mapping: objectMapping(end.target, below.written, depth + 1), matches: below.matches }
        : undefined;
    found.add(end);
    plan.columns.push(...(creation ? below.columns : by));
    plan.written.push(link);
    plan.matches.push({ end, columns: by, link, creation });
  }
  const own = columns.filter(
    (column) =>
      column.through.length === depth && !(column.kind === 'link' && found.has(column.end)),
  );
  return { ...plan, columns: [...own, ...plan.columns], written: [...own, ...plan.written] };
}

/** The objects that the matches may make. */
export function createdMappings(matches: readonly Pick<Match, 'creation'>[]): ObjectMapping[] {
  return matches.flatMap(({ creation }) =>
    creation ? [...allMappings(creation.mapping), ...createdMappings(creation.matches)] : [],
  );
}

/** Rows usually share a parent, so a copy of it for each is seldom what was meant. */
export function warnOfCopies(shape: Shape, written: readonly Column[], warnings: Warnings): void {
  for (const { end, mapping } of objectMapping(shape, written).related) {
    if (!end.inverse.toMany || mapping.id !== undefined) continue;
    const columns = written.filter(({ through }) => through[0] === end);
    const column = columns.find((each) => /^\w+\.(?:code|name)$/i.test(pathOf(each))) ?? columns[0];
    if (!column) continue;
    warnings.add('copies', {
      column: column.header,
      message: `Each row gets a new ${end.target.name} of its own, even if one like it is stored or is in another row.`,
      remedy: `To share them, add --match ${pathOf(column)}, and --create-missing to make each absent one once.`,
    });
  }
}
