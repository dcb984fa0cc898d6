/** Divides the event loop among long computations, so that other requests are still served. */
import { limits } from '../limits.ts';

/** Loop turns and recursive calls between checks of the clock. Slow ones get fewer. */
export const initialFuel = 100;
const maxFuel = 1000;
const checkIntervalMilliseconds = 1;
/** The time that the yielding computations share in each turn of the event loop. */
const sliceMilliseconds = 10;
/** No computation is started again for taking less than this. */
const minRestartMilliseconds = 2;
const overrunMemoryMilliseconds = 2000;

/** A turn of the event loop, from the first check of the clock in it. */
interface Turn {
  readonly began: number;
  /** How many computations yielded in the turn before, and how many have in this one. */
  readonly contenders: number;
  waiting: number;
}

let turn: Turn | undefined;
let contenders = 0;
let overruns = 0;
let lastOverrun = -Infinity;

function turnAt(now: number): Turn {
  if (turn) return turn;
  const current = (turn = { began: now, contenders, waiting: 0 });
  setImmediate(() => {
    contenders = current.waiting;
    turn = undefined;
  });
  return current;
}

/** One computation's use of the event loop. */
export class TimeSlice {
  fuel = initialFuel;
  private turn: Turn;
  /** Its first check of the clock in that turn. */
  private since: number;

  constructor(private now: number) {
    this.turn = turnAt(now);
    this.since = now;
  }

  update(now: number): void {
    const current = turnAt(now);
    if (current !== this.turn) {
      this.turn = current;
      this.since = now;
    } else if (now > this.now) {
      const affordable = Math.ceil((this.fuel * checkIntervalMilliseconds) / (now - this.now));
      this.fuel = Math.min(affordable, maxFuel);
    }
    this.now = now;
  }

  /** Each overrun halves what the next may take, so that a run of them adds up to twice the first. */
  isExceeded(): boolean {
    const { now } = this;
    if (now - lastOverrun > overrunMemoryMilliseconds) overruns = 0;
    const own = now - this.since;
    const isOver =
      own > limits.blockingMilliseconds / 2 ** overruns ||
      now - this.turn.began > limits.blockingMilliseconds;
    if (!isOver || own < minRestartMilliseconds) return false;
    overruns++;
    lastOverrun = now;
    return true;
  }

  shouldYield(): boolean {
    if (this.now - this.since < sliceMilliseconds / Math.max(this.turn.contenders, 1)) return false;
    this.turn.waiting++;
    return true;
  }
}
