/** Plausible numbers for an attribute, going by its name, within its limits. */
import { anyOf, type ByName, type Maker, meaningOf } from './draw.ts';

type Range = readonly [low: number, high: number, decimals: number];

const byName: ByName<Range> = [
  [anyOf('lat|latitude'), [-28.5, -24.5, 5]],
  [anyOf('lng|lon|long|longitude'), [26, 30.5, 5]],
  [/^age\b|\bage$/, [18, 80, 0]],
  [/\byear$|^year of/, [2015, 2025, 0]],
  [/\bmonth$/, [1, 12, 0]],
  [/\bday$/, [1, 28, 0]],
  [anyOf('temp|temperature'), [35.5, 39.5, 1]],
  [anyOf('cents'), [500, 500_000, 0]],
  [anyOf('discount|interest|pct|percent|percentage|rate|tax|vat'), [1, 20, 1]],
  [anyOf('amount|balance|budget|cost|fee|income|price|salary|total|value'), [10, 5000, 2]],
  [anyOf('kg|mass|weight'), [3, 90, 1]],
  [anyOf('height'), [50, 190, 0]],
  [anyOf('acres|area|hectares|size'), [1, 40, 1]],
  [anyOf('litres|liters|volume'), [5, 120, 1]],
  [anyOf('priority|rating|stars'), [1, 5, 0]],
  [anyOf('count|qty|quantity'), [1, 50, 0]],
];

export interface Limits {
  readonly min: number;
  readonly max: number;
}

/** The part of a range that is within the limits, or else one as wide at the nearer limit. */
function within([low, high]: Range, { min, max }: Limits): readonly [number, number] {
  if (high <= min) return [min, Math.min(max, min + high - low)];
  if (low >= max) return [Math.max(min, max - high + low), max];
  return [Math.max(low, min), Math.min(high, max)];
}

export function plausibleNumber(attribute: string, limits: Limits, whole: boolean): Maker<number> {
  const { min, max } = limits;
  const range = meaningOf(byName, attribute) ?? (max - min <= 1000 ? [min, max, 2] : [1, 100, 2]);
  const [low, high] = within(range, limits);
  const scale = 10 ** range[2];
  return ({ random, row, distinct }) => {
    const margin = distinct ? 4 * row + 100 : 0;
    const [from, to] = [Math.max(min, low - margin), Math.min(max, high + margin)];
    const start = low >= 0 ? Math.max(from, 0) : from;
    if (whole) return random.between(Math.ceil(start), Math.floor(to));
    const exact = start + random.fraction() * (to - start);
    const rounded = Math.round(exact * scale) / scale;
    return rounded >= min && rounded <= max ? rounded : exact;
  };
}
