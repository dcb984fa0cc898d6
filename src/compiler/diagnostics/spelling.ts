import { closestName } from '../../model/spelling.ts';

/** A hint that names the candidate closest to a misspelt name, if any is close. */
export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const others = [...candidates].filter((candidate) => candidate !== name);
  const closest = name.length > 100 ? undefined : closestName(name, others);
  return closest === undefined ? undefined : `did you mean "${closest}"?`;
}
