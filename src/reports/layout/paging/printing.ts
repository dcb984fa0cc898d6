/** Prints a band that may need more than the room that is left. */
import { failureAt, type Scope } from '../data/scope.ts';
import type { BandFill } from '../elements/band.ts';
import type { Pager } from './pager.ts';

/** Where a band may go. */
export interface Course {
  readonly bottom: () => number;
  /** Moves on to the next column or page. */
  readonly next: () => Promise<void>;
  /** Whether what lies above the band would move with it, so that it must not be split here. */
  readonly isTied?: () => boolean;
  /** Runs when a band that was laid out is to start again. */
  readonly onRestart?: () => void;
}

/** More than the columns of any page, since a later column or page may have more room. */
export const attemptLimit = 120;

export function neverFits({ band }: BandFill, { file }: Scope) {
  const remedy = 'Make it lower, or make the headers and footers around it lower.';
  return failureAt(file, band.at, 'This band does not fit on any page.', remedy);
}

function moveOn(pager: Pager, course: Course): Promise<void> {
  return pager.paging.ignoresPagination ? pager.cut() : course.next();
}

export async function makeRoom(pager: Pager, band: BandFill, scope: Scope, course: Course) {
  for (let attempt = 0; band.leastHeight > course.bottom() - pager.y; attempt++) {
    if (attempt === attemptLimit) throw neverFits(band, scope);
    await moveOn(pager, course);
  }
}

export async function printBand(pager: Pager, band: BandFill, scope: Scope, course: Course) {
  const { container } = band;
  const room = () => pager.roomAbove(course.bottom());
  await band.start(scope, room());
  const staysWhole = band.band.split === 'prevent' && !pager.isAtTop;
  if (container.overflows && (staysWhole || course.isTied?.())) {
    await band.rewind();
    await moveOn(pager, course);
    course.onRestart?.();
    if (!band.prints(scope)) return;
    await band.start(scope, room());
  }
  pager.place(band, scope);
  for (let fruitless = 0; container.overflows;) {
    if (container.hasMoreElements) await moveOn(pager, course);
    await band.continue(room());
    pager.place(band, scope);
    fruitless = container.hasAdvanced ? 0 : fruitless + 1;
    if (fruitless === attemptLimit) throw neverFits(band, scope);
  }
  band.end(scope);
}

/** Prints a title or a band for no data, whose further pages have no headers and no footers. */
export async function printAlone(pager: Pager, band: BandFill | undefined): Promise<boolean> {
  const scope = pager.paging.run.current;
  if (!band?.prints(scope)) return false;
  const course = { bottom: () => pager.pageBottom, next: () => pager.turn(scope) };
  await makeRoom(pager, band, scope, course);
  await printBand(pager, band, scope, course);
  return true;
}
