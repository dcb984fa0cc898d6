import { type AppFunction, memberName } from '../../model/index.ts';
import type { Profile, SourceLine } from '../profile.ts';
import type { Result, Statement } from '../sql/statement.ts';

const noFunction = -1;
/**
 * How many steps after a statement read the clock as they begin. A loop that stays in memory soon
 * stops paying for that, and a later step is timed from its first statement.
 */
const timedSteps = 16;

export function firstLineOf(callee: AppFunction): SourceLine {
  return { file: callee.file, line: callee.line, name: memberName(callee) };
}

/** Several writes are sent as one query, whose only row has the count of each. */
function rowsOf({ text }: Statement, { rows, rowCount }: Result): number {
  if (!text.startsWith('WITH w0 AS (')) return rowCount ?? 0;
  return rows.flat().reduce((sum, count) => sum + (Number(count) || 0), 0);
}

/** The start of some work that is being timed. */
interface Timer {
  readonly start: number;
  /** What had been charged by then. What is charged during the work must not be charged again. */
  readonly charged: number;
}

/** Knows which line one transaction is at, and charges that line with its statements and its time. */
export class Profiler {
  /** Is charged while no step of the program is under way. */
  enclosing: SourceLine | undefined;
  private functionIndex = noFunction;
  private line = 0;
  private step: Timer | undefined;
  private stepsToTime: number;
  private charged = 0;

  constructor(
    private readonly functions: readonly AppFunction[],
    private readonly profile: Profile | undefined,
  ) {
    this.stepsToTime = profile ? timedSteps : 0;
  }

  /**
   * Emitted code passes the last argument of each step that may wait through this. By then the other
   * arguments, which may have been to other lines, have been evaluated.
   */
  before<T>(functionIndex: number, line: number, argument: T): T {
    this.functionIndex = functionIndex;
    this.line = line;
    this.step = undefined;
    if (this.stepsToTime > 0) {
      this.stepsToTime--;
      this.step = this.startTimer();
    }
    return argument;
  }

  /** And it passes the step's result through this. A step that waited for nothing counts as computing. */
  after<T>(result: T): T {
    const { step } = this;
    if (step && step.charged !== this.charged) this.charge(this.current, step);
    this.step = undefined;
    return result;
  }

  get current(): SourceLine | undefined {
    const running = this.functionIndex !== noFunction && this.functions[this.functionIndex];
    return running
      ? { file: running.file, line: this.line, name: memberName(running) }
      : this.enclosing;
  }

  /** Charges a line with whatever part of the work no other line is charged with. */
  measure<T>(source: SourceLine | undefined, work: () => T): T {
    if (!this.profile) return work();
    const { functionIndex, line, step, enclosing } = this;
    const timer = this.startTimer();
    const end = () => {
      this.charge(source, timer);
      this.functionIndex = functionIndex;
      this.line = line;
      this.step = step;
      this.enclosing = enclosing;
    };
    this.functionIndex = noFunction;
    this.enclosing = source;
    let result: T | undefined;
    try {
      return (result = work());
    } finally {
      if (result instanceof Promise) result.then(end, end);
      else end();
    }
  }

  /** For a statement that has just been sent. One that fails is counted too. */
  observe(statement: Statement, answer: Promise<Result>): void {
    const { profile } = this;
    if (!profile) return;
    const source = this.current;
    const timer = this.startTimer();
    this.step ??= timer;
    this.stepsToTime = timedSteps;
    const end = (rows: number) => {
      const elapsed = performance.now() - timer.start;
      profile.addStatement(source, statement, rows, elapsed);
      this.charged += elapsed;
    };
    answer.then(
      (result) => end(rowsOf(statement, result)),
      () => end(0),
    );
  }

  private startTimer(): Timer {
    return { start: performance.now(), charged: this.charged };
  }

  private charge(source: SourceLine | undefined, { start, charged }: Timer): void {
    const own = Math.max(0, performance.now() - start - (this.charged - charged));
    this.profile?.addTime(source, own);
    this.charged += own;
  }
}
