/** The renames that a schema has been through, in order. A name alone does not say what it holds. */
import type { Model } from '../../model/index.ts';
import { sameName, type Rename } from './former-names.ts';

export interface RenameLog {
  readonly renames: readonly LoggedRename[];
  /** By a release's hash, how many there were when it was last migrated to. 0 is left out. */
  readonly positions: Readonly<Record<string, number>>;
}

/** Its `object` follows later renames of that object. */
export interface LoggedRename extends Rename {
  /** True once an enum has had a member of the old name again. */
  readonly reused?: boolean;
}

export const emptyLog: RenameLog = { renames: [], positions: {} };

export function membersOf({ enums }: Model, owner: string | undefined) {
  return enums.find(({ name }) => sameName(name, owner))?.members;
}

/** The log after a migration to `release` that makes these renames. */
export function logged(
  log: RenameLog,
  added: readonly Rename[],
  model: Model,
  release: string,
): RenameLog {
  const past = log.renames.map((each): LoggedRename => {
    const moved = added.find(({ object, from }) => !object && sameName(from, each.object));
    if (moved) return { ...each, object: moved.to };
    return membersOf(model, each.object)?.includes(each.from) ? { ...each, reused: true } : each;
  });
  const renames = [...past, ...added];
  if (renames.length === 0) return log;
  return { renames, positions: { ...log.positions, [release]: renames.length } };
}

/** Only the members of an enum are told apart by their capitals. */
export function comparison(model: Model, owner: string | undefined) {
  return membersOf(model, owner) ? (a: string, b: string) => a === b : sameName;
}

/** Where these renames leave what `owner` had under `name` before them. */
export function traced(
  renames: readonly Rename[],
  model: Model,
  owner: string | undefined,
  name: string,
): string {
  const same = comparison(model, owner);
  return renames.reduce(
    (now, { object, from, to }) => (sameName(object, owner) && same(from, now) ? to : now),
    name,
  );
}

/** From each old name of a member that the first `count` renames gave up, to its name in the model. */
export function formerMembers({ renames }: RenameLog, model: Model, count: number): Rename[] {
  return renames.slice(0, count).flatMap(({ object, from, reused }, index) => {
    const members = membersOf(model, object);
    if (!members || reused || members.includes(from)) return [];
    const isLatest = !renames
      .slice(index + 1)
      .some((later) => sameName(later.object, object) && later.from === from);
    const to = traced(renames.slice(index), model, object, from);
    return isLatest && members.includes(to) ? { object, from, to } : [];
  });
}
