import { closestName, type ScalarType } from '../model/index.ts';
import {
  type Blob,
  blobOf,
  type Collection,
  type Context,
  type End,
  entitiesIn,
  type Entity,
  type MaybePromise,
  ProgramError,
  readField,
  readOne,
  type Shape,
  toText,
  type Value,
} from '../runtime/index.ts';
import { byteOrderMark, csvMediaType, csvRow, decimalText } from './writer.ts';

/** A value in a spelling that reads the same in every locale and time zone. */
export function cellText(value: Value, type: ScalarType): string | null {
  if (value === null) return null;
  if (type.kind === 'datetime') return new Date(value as number).toISOString();
  if (type.kind !== 'decimal') return toText({ timeZone: 'UTC' }, value, type);
  return decimalText(Object.is(value, -0) ? '-0' : (value as number).toString());
}

export interface CsvFileOptions {
  readonly name?: string | null;
  /** Whether the first row names the attributes, as it does unless this is false. */
  readonly headings?: boolean | null;
}

/**
 * Helium's second argument names the file, and ours an attribute. What is close to an attribute's
 * name is taken for one, so that a slip is refused and does not export all the others.
 */
export function namedCollectionCsv(
  context: Context,
  objects: Collection,
  name: string | null,
  headings: boolean | null,
): Promise<Blob> {
  const { fields, ends } = objects.shape;
  const members = ['_id', ...[...fields, ...ends].map((each) => each.name)];
  const [first = ''] = name?.split('.') ?? [];
  const isAttribute =
    name !== null &&
    headings === null &&
    !/\.csv$/i.test(name) &&
    (members.includes(first) || closestName(first, members) !== undefined);
  return isAttribute
    ? collectionCsv(context, objects, [name])
    : collectionCsv(context, objects, [], { name, headings });
}

/** A file of the named attributes or, with none named, of all that a file can fill again. */
export async function collectionCsv(
  context: Context,
  objects: Collection,
  attributes: readonly string[],
  { name: given, headings }: CsvFileOptions = {},
): Promise<Blob> {
  const { shape } = objects;
  const names =
    attributes.length > 0
      ? attributes
      : shape.fields
          .filter(({ origin, type }) => origin !== 'blob' && type.kind !== 'blob')
          .map(({ name }) => name);
  const columns = names.map((name) => columnOf(context, shape, name.split('.')));
  const rows = headings === false ? [] : [csvRow(names)];
  for (const entity of await entitiesIn(context, objects)) {
    const cells: (string | null)[] = [];
    for (const column of columns) {
      const cell = column(entity);
      cells.push(cell instanceof Promise ? await cell : cell);
    }
    rows.push(csvRow(cells));
  }
  const fileName = given?.includes('.') ? given : `${given?.trim() ? given : shape.name}.csv`;
  return blobOf(Buffer.from(byteOrderMark + rows.join('')), fileName, csvMediaType);
}

type Column = (entity: Entity) => MaybePromise<string | null>;

function columnOf(context: Context, shape: Shape, [name = '', ...rest]: readonly string[]): Column {
  const end = shape.findEnd(name);
  if (end && !end.toMany) {
    return through(context, end, columnOf(context, end.target, rest.length > 0 ? rest : ['_id']));
  }
  const field = shape.findField(name);
  if (rest.length === 0) {
    if (name === '_id') return ({ id }) => id;
    if (field) return (entity) => cellText(readField(entity, field), field.type);
  }
  const wanted = [name, ...rest].join('.');
  const closest = closestName(
    wanted,
    shape.fields.map((each) => each.name),
  );
  throw new ProgramError(
    `${shape.name} has no attribute "${wanted}" to write to a CSV file.${closest ? ` Did you mean "${closest}"?` : ''}`,
  );
}

function through(context: Context, end: End, column: Column): Column {
  return async (entity) => {
    const partner = await readOne(context, entity, end);
    return partner && column(partner);
  };
}
