import type { Calculation, Moment, Variable } from '../../design/dataset.ts';
import { Unsupported } from '../../design/expression.ts';
import type { JavaValue } from '../../java/index.ts';
import { coerce } from '../../query/conversion.ts';
import type { Outcome, Scope } from './scope.ts';
import { addToTally, type Tally } from './tally.ts';

/** A tally that has met an expression which cannot run stays so until it is reset. */
type Progress = Tally | Unsupported | undefined;

/** The state of one variable while a dataset is run. */
export class VariableState {
  value: Outcome = null;
  /** As it was at the row before. */
  old: Outcome = null;
  /** As it will be once the current row is counted. */
  estimated: Outcome = null;
  /** What the next row is added to. */
  private base: Progress;
  private baseBeforeRow: Progress;
  private latest: Progress;

  constructor(readonly definition: Variable) {}

  calculate(scope: Scope): void {
    if (this.definition.calculation === 'system') return;
    this.latest = this.withRow(scope);
    this.value = this.resultOf(this.latest, scope);
    this.baseBeforeRow = this.base;
    if (!this.definition.increment) this.base = this.latest;
  }

  estimate(scope: Scope): void {
    if (this.definition.calculation !== 'system')
      this.estimated = this.resultOf(this.withRow(scope), scope);
  }

  /** Takes the current row out again. */
  revert(): void {
    if (this.definition.calculation === 'system') return;
    this.value = this.old;
    this.base = this.baseBeforeRow;
  }

  increment(isNow: (moment: Moment) => boolean): void {
    const { increment } = this.definition;
    if (increment && isNow(increment)) this.base = this.baseBeforeRow = this.latest;
  }

  reset(isNow: (moment: Moment) => boolean, scope: Scope): void {
    const { reset, initialValue, value, calculation } = this.definition;
    if (reset ? !isNow(reset) : calculation === 'system') return;
    const start = this.attempt(scope, () => ({
      result: scope.evaluate(reset ? initialValue : value),
      count: 0,
    }));
    this.value = this.resultOf(start, scope);
    this.base = this.baseBeforeRow = this.latest = undefined;
    if (reset === 'page' || reset === 'column') this.old = this.value;
  }

  set(value: JavaValue): void {
    this.value = this.old = value;
  }

  /** Takes a subreport's return value, and gives a function that undoes that. */
  receive(calculation: Calculation, value: () => JavaValue, scope: Scope): () => void {
    const before = { value: this.value, old: this.old, base: this.base, latest: this.latest };
    this.base = this.latest = this.added(calculation, value, scope);
    // The footer of a group sees the old values, and may be the very band that returns this one.
    this.value = this.old = this.resultOf(this.latest, scope);
    return () => Object.assign(this, before);
  }

  private withRow(scope: Scope): Progress {
    const { calculation, value } = this.definition;
    return this.added(calculation, () => scope.evaluate(value), scope);
  }

  private added(calculation: Calculation, value: () => JavaValue, scope: Scope): Progress {
    const { base } = this;
    if (base instanceof Unsupported && calculation !== 'nothing') return base;
    const tally = base instanceof Unsupported ? undefined : base;
    return this.attempt(scope, () => addToTally(calculation, tally, value(), this.definition.type));
  }

  private resultOf(progress: Progress, scope: Scope): Outcome {
    if (!progress || progress instanceof Unsupported) return progress ?? null;
    return this.attempt(scope, () =>
      coerce(progress.result, this.definition.type, scope.environment),
    );
  }

  private attempt<T>(scope: Scope, work: () => T): T | Unsupported {
    try {
      return work();
    } catch (error) {
      if (error instanceof Unsupported) return error;
      throw scope.placed(error, this.definition.at);
    }
  }
}
