/**
 * Chooses partners. A row links only to rows whose number is not above its own, so that any first
 * part of the rows is whole, and the first rows of all objects belong together.
 */
import { Failure, type Relationship } from '../model/index.ts';
import type { ColumnFacts } from './catalogue.ts';
import type { Column } from './column.ts';
import { hashOf, Random } from './random.ts';

/** The rows of one object that can be linked to. */
export interface Partners {
  readonly isRole: boolean;
  /** How many are made up. */
  readonly count: number;
  readonly idOf: (row: number) => string;
  /** The ids of those that were there before, and that may be linked to. */
  readonly existing: readonly string[];
  /** Whether each row first takes the partner of its own number, so that none is left without. */
  readonly inTurn: boolean;
}

const maxManyToMany = 3;

/** One of the first `limit` made-up rows, or an existing one. The earlier rows get more links. */
function choose({ count, idOf, existing }: Partners, limit: number, random: Random) {
  const madeUp = Math.min(count, limit);
  if (existing.length > 0 && (madeUp === 0 || (limit > 1 && random.chance(0.5))))
    return random.pick(existing);
  return madeUp === 0 ? null : idOf(Math.floor(madeUp * random.fraction() ** 2));
}

function counterpart({ count, idOf, existing }: Partners, row: number): string | null {
  if (row < 0) return null;
  return row < count ? idOf(row) : (existing[row - count] ?? null);
}

function inTurn(partners: Partners, row: number): string | null {
  return row < 0 ? null : counterpart(partners, row % (partners.count + partners.existing.length));
}

export function linkColumn(
  end: Relationship,
  { name, type, notNull }: ColumnFacts,
  partners: Partners,
  seed: number,
  note: (text: string) => void,
): Column {
  const subject = `${end.owner}.${end.name}`;
  const { count, idOf, existing } = partners;
  if (count + existing.length === 0) {
    const remedy = partners.isRole
      ? 'Invite a user first, or add --role-rows.'
      : 'Views and built-in objects are not linked to.';
    const problem = `There is no ${end.target} for ${subject} to link to`;
    if (notNull) throw new Failure(`${problem}. Nothing was stored.`, { remedy });
    note(`${problem}, so it is left empty. ${remedy}`);
  }
  const stream = hashOf(`${seed} ${subject}`);
  const isSelf = end.owner === end.target;

  // Links within one object form a tree, or for one-to-one a chain, so following them comes to an end.
  function draw(row: number, attempt: number): string | null {
    const random = new Random(stream, row, attempt);
    const isOneToOne = end.multiplicity === 'OneToOne';
    if (isSelf && notNull && (row === 0 || isOneToOne)) return idOf(row);
    const limit = isSelf ? row : row + 1;
    // No earlier row can have taken a row's counterpart, so a unique index never refuses that.
    const takesCounterpart = attempt === 0 ? isOneToOne : limit <= count || random.chance(0.5);
    if (takesCounterpart) return counterpart(partners, limit - 1);
    if (attempt === 0 && partners.inTurn) return inTurn(partners, limit - 1);
    return choose(partners, limit, random);
  }
  return { name, subject, type, stream, optional: !notNull, draw };
}

/** The partners of a row in a many-to-many relationship. */
export function partnersOf(end: Relationship, partners: Partners, seed: number) {
  const stream = hashOf(`${seed} ${end.owner}.${end.name}`);
  return (row: number): string[] => {
    const random = new Random(stream, row);
    const limit = end.owner === end.target ? row : row + 1;
    const chosen = Array.from({ length: random.between(1, maxManyToMany) }, () =>
      choose(partners, limit, random),
    );
    if (partners.inTurn) chosen[0] = inTurn(partners, limit - 1);
    return [...new Set(chosen)].filter((id) => id !== null);
  };
}
