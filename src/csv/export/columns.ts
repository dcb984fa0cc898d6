/** Chooses the columns of an export. */
import { closestName, type ScalarType } from '../../model/index.ts';
import type { End, Field, Shape } from '../../runtime/index.ts';
import { looseName } from '../columns.ts';
import { WrongOption } from '../import/options.ts';

export interface ExportColumn {
  readonly header: string;
  /** The relationships that lead to the object whose value it is. */
  readonly through: readonly End[];
  /** Absent for the object's id. */
  readonly field?: Field;
}

/** Whether its cells hold the values of several objects. */
export function isList({ through }: ExportColumn): boolean {
  return through.some(({ toMany }) => toMany);
}

export function cellType(column: ExportColumn): ScalarType {
  return isList(column) ? { kind: 'string' } : (column.field?.type ?? { kind: 'uuid' });
}

/** All that an import can fill again. Each link is in the file of only one of its two objects. */
export function defaultColumns(shape: Shape): ExportColumn[] {
  const fields = shape.fields.filter(
    ({ origin, type }) => origin === 'declared' && type.kind !== 'blob',
  );
  const lists = shape.ends.filter(
    ({ stored, storage, relationship }) =>
      stored && storage.kind === 'link-table' && relationship.origin === 'declared',
  );
  return [
    { header: '_id', through: [] },
    ...fields.map((field) => ({ header: field.name, through: [], field })),
    ...shape.foreignKeys.map((end) => ({ header: end.name, through: [end] })),
    ...lists.map((end) => ({ header: `${end.name}._id`, through: [end] })),
  ];
}

/** For `name`, `_id`, `clinic`, `clinic.district.name` or `nurses.name`. */
export function namedColumn(shape: Shape, path: string): ExportColumn {
  const steps = path.split('.');
  const through: End[] = [];
  const column = (last: string[], field?: Field) => ({
    header: [...through.map(({ name }) => name), ...last].join('.'),
    through,
    field,
  });
  for (const [at, step] of steps.entries()) {
    const isLast = at === steps.length - 1;
    if (isLast && step === '_id') return column(['_id']);
    const member = memberOf(through.at(-1)?.target ?? shape, step, path);
    if ('target' in member) through.push(member);
    else if (isLast) return column([member.name], member);
    else throw refusal(path, `${member.name} is not a relationship`, 'End the path there.');
  }
  return column(through.at(-1)?.toMany ? ['_id'] : []);
}

function memberOf(owner: Shape, name: string, path: string): Field | End {
  const members = [
    ...owner.fields,
    ...owner.ends.filter(({ stored, relationship }) => stored && relationship.origin !== 'unnamed'),
  ];
  const member =
    members.find((each) => each.name === name) ??
    members.find((each) => looseName(each.name) === looseName(name));
  if (member && 'type' in member && member.type.kind === 'blob') {
    throw refusal(path, 'a cell cannot hold a file', `Its name is ${member.name}_fname__.`);
  }
  if (member) return member;
  const names = members.map((each) => each.name);
  const closest = closestName(name, names);
  throw refusal(
    path,
    `${owner.name} has no "${name}"`,
    closest ? `Did you mean ${closest}?` : `Choose from: _id, ${names.join(', ')}.`,
  );
}

function refusal(path: string, reason: string, remedy: string): WrongOption {
  return new WrongOption(`--column cannot be "${path}": ${reason}.`, { remedy });
}
