/** Which values stand for an object in a select, and in a table's row. */
import { type Attribute, isToMany, type ObjectType, type Relationship } from '../../model/index.ts';
import type { Access } from './access.ts';
import { declaredAttributes, isBrief, isSecret, nameAttributes } from './attributes.ts';

export interface Column {
  /** The member whose label is the heading. */
  readonly object: string;
  readonly member: string;
  /** Their values are joined by a space. */
  readonly paths: readonly string[];
}

const columnOf = (object: ObjectType, { name }: Pick<Attribute, 'name'>): Column => ({
  object: object.name,
  member: name,
  paths: [name],
});

/** The columns of the partners that have a name. */
function partnerColumns(access: Access, object: ObjectType, except?: Relationship): Column[] {
  return access
    .relationshipsOf(object)
    .filter((end) => !isToMany(end) && end.name !== except?.inverse)
    .map(({ name, target }) => ({
      object: object.name,
      member: name,
      paths: nameAttributes(access.object(target)).map((each) => `${name}.${each.name}`),
    }))
    .filter(({ paths }) => paths.length > 0);
}

/**
 * All that could be a column, the most telling first. `from` is the relationship that the objects
 * are reached by, whose way back would only repeat what the user has come from.
 */
export function columnsOf(access: Access, object: ObjectType, from?: Relationship): Column[] {
  const names = nameAttributes(object);
  const attributes = declaredAttributes(object);
  const others = attributes.filter((each) => isBrief(each) && !names.includes(each));
  const columns = [
    ...names.map((each) => columnOf(object, each)),
    ...partnerColumns(access, object, from),
    ...others.map((each) => columnOf(object, each)),
  ];
  if (columns.length > 0) return columns;
  const anyText = attributes.find((each) => each.type.kind === 'string' && !isSecret(each));
  return [columnOf(object, anyText ?? { name: '_id' })];
}

/** What one object is shown as. One with no name, such as a loan, goes by its first columns. */
export function captionOf(access: Access, object: ObjectType, from?: Relationship): Column[] {
  return columnsOf(access, object, from).slice(0, nameAttributes(object).length || 3);
}
