/** Infers how a column writes its numbers and dates, from its values, its file and the locale. */
import { type Ambiguity, type ColumnProfile, pooled } from './column-profile.ts';
import { localeFormats } from './locale.ts';
import { type DecimalMark, otherMark } from './numbers.ts';
import { cited, type Verdict, vote } from './vote.ts';

export interface Evidence {
  readonly locale: string;
  /** Whether the locale was named for this file, rather than being the user's or the app's. */
  readonly localeIsStated: boolean;
  /** A workbook has none. */
  readonly separator: string | undefined;
  /** The program that wrote the file, if it is one that always writes decimal points. */
  readonly exporter: string | undefined;
  /** The name of the attribute, and whether it can hold a fraction. */
  readonly name: string;
  readonly isFractional: boolean;
  readonly own: ColumnProfile;
  /** The file's other columns of the same kind. */
  readonly others: readonly ColumnProfile[];
}

export function infer(ambiguity: Ambiguity, evidence: Evidence): Verdict {
  return ambiguity === 'order' ? inferDateOrder(evidence) : inferDecimalMark(ambiguity, evidence);
}

function inferDateOrder(evidence: Evidence): Verdict {
  const { locale, localeIsStated } = evidence;
  const convention = localeFormats(locale).dateOrder;
  const strength = !convention ? 'weak' : localeIsStated ? 'stated' : 'likely';
  const presumed = {
    convention,
    strength,
    basis: `the locale ${locale}`,
    isRegional: true,
  } as const;
  // Columns of dates often come from different sources, so without a locale to contest, the others
  // can only confirm what this one shows.
  const confirms = ({ shown }: ColumnProfile) =>
    [...shown.keys()].every((order) => evidence.own.shown.has(order));
  const others = evidence.own.shown.size === 1 ? evidence.others.filter(confirms) : [];
  return weigh('order', convention ? evidence : { ...evidence, others }, presumed);
}

const coordinateName = /(?:^|[^a-z])(?:lat|lon|lng|long)(?:itude|gitude)?(?:$|[^a-z])|gps|coord/;

function inferDecimalMark(written: DecimalMark, evidence: Evidence): Verdict {
  const verdict = weigh(written, evidence, presumedMark(written, evidence));
  const { own, name, isFractional } = evidence;
  if (!isFractional || verdict.convention !== otherMark(written)) return verdict;
  // Coordinates are pasted from maps and devices, which ignore the locale.
  const mayBeDegrees =
    own.fitsDegrees &&
    !own.shown.has(otherMark(written)) &&
    ((own.hasNegative && written === '.') ||
      coordinateName.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, '_').toLowerCase()));
  if (!mayBeDegrees) {
    const spaced = [own, ...evidence.others].find((each) => each.spaced)?.spaced;
    const doubt =
      spaced && !own.shown.has(otherMark(written))
        ? `${cited(spaced)} sets its thousands apart by a space`
        : undefined;
    return { ...verdict, doubt: verdict.doubt ?? doubt };
  }
  const doubt = 'it may be a latitude or a longitude';
  const presumed = { convention: written, strength: 'weak', basis: 'its size', doubt } as const;
  return weigh(written, { ...evidence, others: [] }, presumed);
}

/** What the locale and the separator say of a number like `1.250`, whose own mark is `written`. */
function presumedMark(written: DecimalMark, evidence: Evidence): Verdict {
  const { locale, localeIsStated, separator, isFractional } = evidence;
  const { decimalMark, groupMark, usesBothMarks } = localeFormats(locale);
  const byLocale = groupMark === written ? otherMark(written) : decimalMark && written;
  // Spreadsheets separate by semicolons where the comma is the decimal mark, and otherwise by commas.
  const bySeparator = separator === ',' ? '.' : separator === ';' ? ',' : undefined;
  const basis = bySeparator ? 'the separator' : 'the commoner way of writing';
  const allowsCommaGroups = separator === ',' || separator === undefined;
  const doubtIf = (applies: boolean, doubt: string) =>
    applies && isFractional ? doubt : undefined;

  if (evidence.exporter && isFractional && written === '.') {
    const doubt = doubtIf(
      localeIsStated && byLocale === ',',
      `the locale ${locale} says otherwise`,
    );
    return { convention: '.', strength: 'likely', basis: `how ${evidence.exporter} writes`, doubt };
  }
  if (usesBothMarks && written === ',' && allowsCommaGroups) {
    const doubt = `both are usual in ${locale}`;
    return { convention: '.', strength: 'weak', basis, doubt };
  }
  if (byLocale && (localeIsStated || (bySeparator ?? byLocale) === byLocale)) {
    const doubt =
      doubtIf(
        written === '.' && byLocale === ',',
        'many programs write decimal points everywhere',
      ) ??
      doubtIf(
        written === ',' && (bySeparator ?? byLocale) !== byLocale,
        'the separator suggests otherwise',
      );
    const strength = localeIsStated ? 'stated' : 'likely';
    return {
      convention: byLocale,
      strength,
      basis: `the locale ${locale}`,
      isRegional: true,
      doubt,
    };
  }
  // With no locale to back it, a mark is taken for the decimal one only if nothing speaks against it.
  const convention = byLocale ? undefined : (bySeparator ?? '.');
  const isBacked = convention !== undefined && (allowsCommaGroups || convention === written);
  if (!isBacked) return { strength: 'weak', basis: 'nothing' };
  const doubt = doubtIf(written === ',', 'neither a locale nor another value shows that');
  return { convention, strength: 'likely', basis, doubt };
}

/** Lets the other columns revise what is presumed, and then the column's own values. */
function weigh(
  ambiguity: Ambiguity,
  { own, others, isFractional }: Evidence,
  presumed: Verdict,
): Verdict {
  // Two days in five read both ways, but few numbers have exactly three digits after one mark.
  // Whole numbers have no fraction to lose, so any sign that their mark groups thousands will do.
  const isHarmless = !isFractional && presumed.convention === ambiguity;
  const ratio = ambiguity === 'order' ? 4 : isHarmless ? Infinity : 1;
  const ambiguous = own.ambiguous.get(ambiguity);
  const ballot = { basis: 'the other columns', shown: pooled(others), ambiguous, ratio };
  const byOthers = revised(presumed, vote(ballot, presumed), ballot.shown);
  return vote({ ...ballot, basis: 'its other values', shown: own.shown }, byOthers);
}

/** Other columns never overturn a flag, and where they are divided they only raise a doubt. */
function revised(presumed: Verdict, verdict: Verdict, shown: ColumnProfile['shown']): Verdict {
  if (shown.size > 1 && verdict.strength === 'weak' && presumed.strength !== 'weak') {
    return { ...presumed, doubt: verdict.doubt };
  }
  const witness = verdict.convention && shown.get(verdict.convention);
  if (!witness || presumed.strength === 'weak' || verdict.convention === presumed.convention) {
    return verdict;
  }
  const doubt = `${cited(witness)} does not fit ${presumed.basis}`;
  return { ...(presumed.strength === 'stated' ? presumed : verdict), doubt };
}
