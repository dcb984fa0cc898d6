import type { Shape } from '../runtime/index.ts';
import type { Problem } from './csv-error.ts';
import { quoted } from './quoted.ts';

/** A column that matches an attribute only if the names of its groups are passed over. */
interface GroupedColumn {
  readonly shape: Shape;
  readonly path: string;
  readonly header: string;
  readonly groups: readonly string[];
}

/** Where the object is mostly described outside groups, a group is likely to describe another. */
export function isMostlyGrouped(
  columns: readonly Pick<GroupedColumn, 'header' | 'groups'>[],
): boolean {
  const inside = columns.filter(({ groups }) => groups.length > 0);
  const outside = columns.filter(
    ({ header, groups }) => groups.length === 0 && !header.startsWith('_'),
  );
  return inside.length > outside.length;
}

/** Only the user knows whether `spouse/age` is the age of the row's own object. */
export function groupWarning(
  { shape, path, header, groups }: GroupedColumn,
  isRead: boolean,
): Problem {
  const group = groups.length > 0 ? `the group ${quoted(groups.join('/'))}` : 'a group';
  return {
    column: header,
    message: isRead
      ? `The column fills ${shape.name}.${path}, though it is in ${group}, which may describe something else.`
      : `The column is ignored because it is in ${group}, though it may be ${shape.name}.${path}.`,
    remedy: isRead
      ? 'If it does, remove the column.'
      : `If it is, name it ${path}, outside any group.`,
    withFlag: `Say which with --map '${header}=${path}' or --map '${header}='.`,
  };
}
