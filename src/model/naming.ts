import type { Attribute, Relationship } from './objects.ts';
import type { ScalarType } from './types.ts';

/** PostgreSQL silently cuts a longer name. */
const maxNameLength = 63;

/**
 * A name that PostgreSQL keeps whole. One that is too long ends in a hash of the whole, so that it
 * stays unique and is the same on every run. DSL names are ASCII, so a character is a byte.
 */
export function fitName(name: string): string {
  if (name.length <= maxNameLength) return name;
  let hash = 0x811c9dc5;
  for (let i = 0; i < name.length; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x01000193);
  const suffix = `_${(hash >>> 0).toString(16).padStart(8, '0')}`;
  return name.slice(0, maxNameLength - suffix.length) + suffix;
}

/** Cut as PostgreSQL cuts it, because users' SQL spells out the whole name and must find it. */
function userVisibleName(name: string): string {
  return name.toLowerCase().slice(0, maxNameLength);
}

export function tableName(object: string): string {
  return userVisibleName(object);
}

export function columnName(attribute: Pick<Attribute, 'name'>): string {
  return userVisibleName(attribute.name);
}

export const idColumn = '_id_';

/** When the row was first saved, in UTC. With the id, it gives rows their stable order. */
export const createdColumn = '_tstamp_';

export const trackingColumns = ['_tx_id_', '_change_type_', '_change_seq_'] as const;

/** Where the links of a relationship are kept, as seen from one end. */
export type LinkStorage =
  | { readonly kind: 'own-column'; readonly column: string }
  | { readonly kind: 'target-column'; readonly column: string }
  | {
      readonly kind: 'link-table';
      readonly table: string;
      readonly ownColumn: string;
      readonly targetColumn: string;
    };

export function linkStorage(end: Relationship): LinkStorage {
  const declared = end.origin === 'declared';
  if (end.multiplicity === 'ManyToMany') {
    const [from, name, to] = declared
      ? [end.owner, end.name, end.target]
      : [end.target, end.inverse, end.owner];
    const fromColumn = foreignKey(from);
    const toColumn = foreignKey(to === from ? name : to);
    return {
      kind: 'link-table',
      table: userVisibleName(`${from}_${name}`),
      ownColumn: declared ? fromColumn : toColumn,
      targetColumn: declared ? toColumn : fromColumn,
    };
  }
  return end.multiplicity === 'ManyToOne' || (end.multiplicity === 'OneToOne' && declared)
    ? { kind: 'own-column', column: foreignKey(end.name) }
    : { kind: 'target-column', column: foreignKey(end.inverse) };
}

function foreignKey(name: string): string {
  return userVisibleName(`${name}_fk`);
}

/** The name given to the far end of a relationship that is declared without `via`. */
export function unnamedEnd(owner: string, relationship: string): string {
  return `${owner}_${relationship}`;
}

const columnTypes = {
  int: 'integer',
  bigint: 'bigint',
  decimal: 'double precision',
  bool: 'boolean',
  string: 'text',
  enum: 'text',
  uuid: 'uuid',
  date: 'date',
  datetime: 'timestamp without time zone',
  blob: 'bytea',
  json: 'jsonb',
  jsonarray: 'jsonb',
} as const satisfies Record<ScalarType['kind'], string>;

export type ColumnType = (typeof columnTypes)[keyof typeof columnTypes];

/** Spelt as PostgreSQL's `format_type` spells it. */
export function columnType(type: ScalarType): ColumnType {
  return columnTypes[type.kind];
}

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function qualifiedName(schema: string, name: string): string {
  return `${quoteName(schema)}.${quoteName(name)}`;
}

/** `dateOfBirth`, `DATE_OF_BIRTH` and `Date of birth` all give `date`, `of` and `birth`. */
export function wordsOfName(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? [name]).map((word) => word.toLowerCase());
}
