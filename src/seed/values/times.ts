/** Plausible dates and times for an attribute, going by its name. */
import { anyOf, type ByName, type Maker, meaningOf } from './draw.ts';

const minute = 60_000;
const day = 86_400_000;

/** In days from today. The ranges do not overlap, so what has started ends later. */
const byName: ByName<readonly [nearest: number, furthest: number]> = [
  [anyOf('birth ?(date|day)?|born|dob'), [-18 * 366, -80 * 365]],
  [anyOf('deadline|due|ends?|expir[a-z]+|follow up|next|until|to'), [1, 180]],
  [anyOf('begin|created|from|joined|opened|registered|start(s|ed)?'), [-366, -1095]],
];

/** Keeps the widest range inside the years 1 to 9999. */
const maxMarginDays = 300_000;

/** Milliseconds since 1970. Nearer days are likelier, and the first row has the nearest. */
export function plausibleTime(attribute: string, now: number): Maker<number> {
  const [nearest, furthest] = meaningOf(byName, attribute) ?? [0, -365];
  return ({ random, row, distinct }) => {
    const margin = distinct ? Math.min(4 * row + 100, maxMarginDays) : 0;
    const span = furthest - nearest + Math.sign(furthest) * margin;
    const share = distinct ? random.fraction() : row === 0 ? 0 : random.fraction() ** 2;
    return Math.floor((now + (nearest + share * span) * day) / minute) * minute;
  };
}
