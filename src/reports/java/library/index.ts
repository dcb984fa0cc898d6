/** The one table of all that an expression can call. It is built when first asked for. */
import { type ClassName, lineage } from '../types.ts';
import { dateMembers } from './dates.ts';
import { decimalMembers } from './decimals.ts';
import { formatMembers } from './formats.ts';
import { functionMembers } from './functions.ts';
import type { Member } from './member.ts';
import { numberMembers } from './numbers.ts';
import { objectMembers } from './objects.ts';
import { stringMembers } from './strings.ts';

export function allMembers(): Member[] {
  return [
    objectMembers,
    stringMembers,
    numberMembers,
    decimalMembers,
    dateMembers,
    formatMembers,
    functionMembers,
  ].flatMap((members) => members());
}

let byName: Map<string, Member[]> | undefined;

/** Those of the class itself come first. Constructors are not inherited. */
export function findMembers(owner: ClassName | undefined, name: string): Member[] {
  if (!byName) {
    byName = new Map();
    for (const member of allMembers()) {
      byName.set(member.name, [...(byName.get(member.name) ?? []), member]);
    }
  }
  const named = byName.get(name) ?? [];
  const owners = owner && name !== 'new' ? lineage(owner) : [owner];
  return owners.flatMap((each) => named.filter((member) => member.owner === each));
}
