/** Weighs what cells show against what was presumed. One mistyped cell must not decide a column. */
import { quoted } from '../quoted.ts';
import type { Convention, Example, Tally } from './column-profile.ts';

export interface Verdict {
  /** Absent if there is nothing to go by. */
  readonly convention?: Convention | undefined;
  /**
   * A `stated` convention comes from a flag, and a `likely` one from a default or from cells. A
   * `weak` one is not enough to read by, but it takes as much to overturn as a likely one.
   */
  readonly strength: 'stated' | 'likely' | 'weak';
  /** What it goes by: `the locale en-GB`. */
  readonly basis: string;
  /** Whether it is the locale's, which no single cell overturns. */
  readonly isRegional?: boolean;
  /** Why it may be wrong, as a clause. */
  readonly doubt?: string | undefined;
}

export interface Ballot {
  /** Whose cells they are: `its other values`. */
  readonly basis: string;
  readonly shown: ReadonlyMap<Convention, Tally>;
  /** The cells whose meaning is at stake. */
  readonly ambiguous: Tally | undefined;
  /** How many ambiguous cells it is ordinary to find for each one that shows the convention. */
  readonly ratio: number;
}

/** This many cells are not all typing errors, unless they are a tiny share of the column. */
const several = 3;
const tinyShare = 1 / 50;
const overwhelming = 10;

export function vote({ basis, shown, ambiguous, ratio }: Ballot, presumed: Verdict): Verdict {
  const [leader, rival] = [...shown].sort(([, a], [, b]) => b.count - a.count);
  if (!leader) return presumed;
  const [convention, { count }] = leader;
  const isStated = presumed.strength === 'stated';
  const witness = cited(leader[1]);
  const split = rival && `${witness} and ${cited(rival[1])} are written in different ways`;

  if (rival) {
    const against = rival[1].count;
    const isClear = count >= against * overwhelming || (against === 1 && count > 1 && !isStated);
    if (!isClear) return isStated ? { ...presumed, doubt: split } : weakened(presumed, split);
  }
  const isRegional = presumed.isRegional && presumed.convention === convention;
  const won = (doubt?: string): Verdict => ({
    convention,
    strength: 'likely',
    basis,
    isRegional,
    doubt,
  });
  if (!ambiguous) return won();
  const slight = count === 1 ? `only ${witness} shows that` : undefined;
  if (presumed.convention === undefined) return won(split ?? slight);
  if (presumed.convention === convention) {
    return presumed.strength === 'weak' ? won(split ?? slight) : { ...presumed, doubt: split };
  }

  const isAmple = count >= several && count >= ambiguous.count * tinyShare;
  const outweighs = isAmple || count * ratio >= ambiguous.count;
  const conflict = `${witness} does not fit ${presumed.basis}`;
  if (isStated) {
    return outweighs && count > 1
      ? won(conflict)
      : { ...presumed, doubt: `${witness} is written otherwise` };
  }
  if (count === 1 && presumed.isRegional && ratio !== Infinity) return weakened(presumed, conflict);
  // Against a mere default, two cells are enough, and so is one like 1.234,5, which no slip makes.
  const isDeliberate =
    (count > 1 && count >= ambiguous.count * tinyShare) ||
    /\d[.,\s]\d{3}[.,]\d/.test(leader[1].cell);
  return outweighs || isDeliberate
    ? won(split ?? (isAmple ? undefined : conflict))
    : weakened(presumed, conflict);
}

function weakened(presumed: Verdict, doubt: string | undefined): Verdict {
  return { ...presumed, strength: 'weak', doubt };
}

export function cited({ cell, line }: Example): string {
  return `${quoted(cell)} on line ${line}`;
}
