import type { Dataset, Moment } from '../../design/dataset.ts';
import { areEqual } from '../../java/index.ts';
import type { Row, Rows } from '../../query/rows.ts';
import type { Budget } from '../budget.ts';
import type { Parameters } from './parameters.ts';
import { type Scope, valueOf } from './scope.ts';
import { VariableState } from './variables.ts';

/**
 * Moves through a dataset's rows and keeps its variables. The footers of a group or a page are
 * printed when the next row is already read, so expressions have three scopes to choose from.
 */
export class DatasetRun {
  /** The row that was read last, and the variables as calculated so far. */
  readonly current: Scope;
  /** The row before it. */
  readonly old: Scope;
  /** The current row, with the variables as they will be once it is counted. */
  readonly estimated: Scope;
  readonly variables: ReadonlyMap<string, VariableState>;
  row: Row = [];
  private oldRow: Row = [];
  private readonly states: readonly VariableState[];
  private isEstimated = false;
  private rowsLeft: number;

  constructor(
    private readonly dataset: Dataset,
    readonly parameters: Parameters,
    readonly rows: Rows,
    private readonly budget: Budget,
  ) {
    this.states = dataset.variables.map((variable) => new VariableState(variable));
    const variables = new Map(this.states.map((state) => [state.definition.name, state]));
    this.variables = variables;
    const positions = new Map(dataset.fields.map(({ name }, position) => [name, position]));
    const field = (name: string) => this.row[positions.get(name) ?? -1] ?? null;
    const { scope } = parameters;
    this.current = scope.with({ field, variable: (name) => valueOf(variables.get(name)?.value) });
    this.old = scope.with({
      field: (name) => this.oldRow[positions.get(name) ?? -1] ?? null,
      variable: (name) => valueOf(variables.get(name)?.old),
    });
    this.estimated = scope.with({
      field,
      variable: (name) => {
        this.estimate();
        return valueOf(variables.get(name)?.estimated);
      },
    });
    const most = scope.environment.parameter('REPORT_MAX_COUNT');
    this.rowsLeft = typeof most === 'number' ? most : Infinity;
  }

  /** Moves to the next row that passes the filter. If there is none, the last row stays current. */
  async next(): Promise<boolean> {
    const { filter } = this.dataset;
    const last = this.row;
    while (this.rowsLeft > 0) {
      await this.budget.check();
      const row = await this.rows.next();
      if (!row) break;
      this.row = row;
      this.isEstimated = false;
      if (filter && this.estimated.require(filter) !== true) continue;
      this.oldRow = last;
      for (const state of this.states) state.old = state.value;
      this.rowsLeft--;
      return true;
    }
    this.row = last;
    await this.rows.close();
    return false;
  }

  /** The position of the outermost group that the current row leaves, or the number of groups. */
  firstChangedGroup(): number {
    const { groups } = this.dataset;
    const find = () => {
      const position = groups.findIndex(
        ({ key }) => !areEqual(this.old.require(key), this.estimated.require(key)),
      );
      return position < 0 ? groups.length : position;
    };
    const first = find();
    if (first === groups.length) return first;
    // A key may depend on a variable that is incremented by an inner group.
    const isNow = this.groupsFrom(first);
    for (const state of this.states) state.increment(isNow);
    this.isEstimated = false;
    return Math.min(first, find());
  }

  /** Increments and resets variables for the start of a report, a page, a column, or groups from a level. */
  begin(part: 'report' | 'page' | 'column' | number): void {
    const isNow =
      typeof part === 'number'
        ? this.groupsFrom(part)
        : (moment: Moment) => part === 'report' || moment === part || moment === 'column';
    for (const state of this.states) {
      state.increment(isNow);
      state.reset(isNow, this.current);
    }
    this.isEstimated = false;
  }

  /** Counts the current row. */
  calculate(): void {
    for (const state of this.states) state.calculate(this.current);
  }

  /** Counts the current row afresh, for a detail that has moved to the next page. */
  recalculate(): void {
    for (const state of this.states) state.revert();
    this.calculate();
  }

  private groupsFrom(level: number): (moment: Moment) => boolean {
    const moments = this.dataset.groups.slice(level).map(({ name }) => `group ${name}`);
    return (moment) => moments.includes(moment);
  }

  /** Few reports read an estimate, so it is made only when one does. */
  private estimate(): void {
    if (this.isEstimated) return;
    this.isEstimated = true;
    for (const state of this.states) state.estimated = state.value;
    for (const state of this.states) state.estimate(this.estimated);
  }
}
