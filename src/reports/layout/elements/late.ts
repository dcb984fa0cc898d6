/** Evaluates an element later than it is placed, as its `evaluationTime` asks. */
import type { EvaluationTime } from '../../design/design.ts';
import type { Expression } from '../../design/expression.ts';
import { Unsupported } from '../../design/expression.ts';
import { type Outcome, outcomeOf, type Scope, valueOf } from '../data/scope.ts';
import type { Content, Late, PagePosition } from '../marks.ts';
import type { Deferred, Host } from './host.ts';
import { unsupportedExpression } from './item.ts';

/** It evaluates at once, and gives a function for what takes time, such as reading a file. */
export type ReadContent = (scope: Scope) => () => Content | Promise<Content>;

const masterVariables: Readonly<Record<string, keyof PagePosition | undefined>> = {
  MASTER_CURRENT_PAGE: 'number',
  MASTER_TOTAL_PAGES: 'total',
};

export class LateContent {
  private waiting: Late | undefined;

  constructor(
    private readonly host: Host,
    private readonly time: Exclude<EvaluationTime, 'now'>,
    private readonly expressions: readonly (Expression | undefined)[],
    private readonly read: ReadContent,
  ) {}

  /** All the places of an element that wait for one moment show the same, and so share one object. */
  place(scope: Scope): Late {
    const { time, host } = this;
    if (time === 'auto') return this.placeAutomatic(scope);
    if (time === 'master') {
      const content = (page: PagePosition) => this.attempt(onPage(host.report.run.current, page))();
      return (this.waiting ??= { kind: 'late', needsTotal: true, content });
    }
    if (this.waiting) return this.waiting;
    const late: Late = { kind: 'late', needsTotal: false, content: undefined };
    this.defer(time, (then) => {
      late.content = this.attempt(then);
      this.waiting = undefined;
    });
    return (this.waiting = late);
  }

  /** Fields count as they are now, and each variable as it is just before it is reset. */
  private placeAutomatic(scope: Scope): Late {
    const { report, returnedTo } = this.host;
    const references = this.expressions.flatMap((expression) => expression?.references ?? []);
    const needsTotal = references.some(({ name }) => masterVariables[name]);
    const late: Late = { kind: 'late', needsTotal, content: undefined };
    const captured = new Map<string, Outcome>();
    let missing = 1;
    const arrive = () => {
      if (--missing > 0) return;
      const then = scope.with({
        field: (name) => valueOf(captured.get(`field ${name}`)),
        variable: (name) => valueOf(captured.get(`variable ${name}`)),
      });
      late.content = (page) => this.attempt(onPage(then, page))();
    };
    for (const { kind, name } of references) {
      if (kind !== 'field' && kind !== 'variable') continue;
      const capture = ({ environment }: Scope) => {
        captured.set(
          `${kind} ${name}`,
          outcomeOf(() => environment[kind](name)),
        );
        arrive();
      };
      const reset = report.run.variables.get(name)?.definition.reset;
      const time = kind === 'field' ? undefined : returnedTo.has(name) ? 'band' : reset;
      missing++;
      if (time) this.defer(time, capture);
      else capture(scope);
    }
    arrive();
    return late;
  }

  private defer(time: Exclude<EvaluationTime, 'now' | 'auto' | 'master'>, action: Deferred): void {
    if (time === 'band') this.host.atBandEnd.push(action);
    else this.host.report.defer(time, action);
  }

  private attempt(scope: Scope): ReturnType<ReadContent> {
    try {
      return this.read(scope);
    } catch (error) {
      if (error instanceof Unsupported) return () => unsupportedExpression;
      throw error;
    }
  }
}

function onPage(scope: Scope, page: PagePosition): Scope {
  return scope.with({
    variable(name) {
      const key = masterVariables[name];
      return key ? page[key] : scope.environment.variable(name);
    },
  });
}
