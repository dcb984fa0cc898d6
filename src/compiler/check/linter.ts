import type { LocalSymbol, VariableSymbol } from '../bind/symbols.ts';
import type { Report } from '../diagnostics/index.ts';
import type { Span } from '../source.ts';
import type { MethodCall } from '../syntax/tree.ts';
import type { Step, LValue, Value } from './typed-tree.ts';
import { joinedParts } from './values.ts';

type Variable = LocalSymbol | VariableSymbol;

type Selection = Value & { readonly kind: 'select' };

/** Whether a text is fixed in the source, joined together with values, or not known to be either. */
type Origin = 'fixed' | 'joined' | 'unknown';

type Event =
  | { readonly kind: 'index'; readonly collection: Variable; readonly index: Variable }
  | { readonly kind: 'set'; readonly variable: Variable }
  | { readonly kind: 'remove'; readonly collection: Variable; readonly span: Span }
  /** Without a member, the object is deleted. */
  | {
      readonly kind: 'change';
      readonly object: string;
      readonly member?: string;
      readonly span: Span;
    };

function variableOf(value: Value | undefined): Variable | undefined {
  if (value?.kind === 'local') return value.local;
  return value?.kind === 'variable' ? value.variable : undefined;
}

/**
 * Watches one function for legal code that tends to go wrong. It follows the source from top to
 * bottom and ignores branches, which is enough for a warning.
 */
export class Linter {
  private readonly origins = new Map<Variable, Origin>();
  private readonly selections = new Map<Variable, Selection>();
  private readonly events: Event[] = [];

  constructor(private readonly report: Report) {}

  assigns(target: LValue, value: Value, span: Span): void {
    const variable = variableOf(target);
    if (variable) {
      this.events.push({ kind: 'set', variable });
      if (target.type.kind === 'string') this.origins.set(variable, this.originOf(value));
      if (value.kind === 'select') this.selections.set(variable, value);
      else this.selections.delete(variable);
    } else if (target.kind === 'attribute') {
      this.events.push({ kind: 'change', object: target.owner, member: target.name, span });
    } else if (target.kind === 'relationship') {
      this.events.push({ kind: 'change', object: target.end.owner, member: target.end.name, span });
    }
  }

  deletes(object: string, span: Span): void {
    this.events.push({ kind: 'change', object, span });
  }

  callsMethod(receiver: Value, syntax: MethodCall, argument: Value | undefined): void {
    const collection = variableOf(receiver);
    const index = variableOf(argument);
    const method = syntax.name.text;
    if (!collection || !index || (method !== 'get' && method !== 'remove')) return;
    this.events.push({ kind: 'index', collection, index });
    if (method === 'remove') this.events.push({ kind: 'remove', collection, span: syntax });
  }

  runsSql(statement: Value, span: Span): void {
    if (this.originOf(statement) === 'joined') this.report(span, 'sql-concatenation');
  }

  /** Checks a loop's body, and warns if it changes a live collection that it counts upwards through. */
  inLoop(advance: readonly Step[], checkBody: () => Step[]): Step[] {
    const start = this.events.length;
    const body = checkBody();
    const counter = countsUpwards(advance);
    const events = counter ? this.events.slice(start) : [];
    // A body that sets the counter itself is taken to make up for the change.
    if (events.some((event) => event.kind === 'set' && event.variable === counter)) return body;
    const indexed = events.flatMap((event) =>
      event.kind === 'index' && event.index === counter ? event.collection : [],
    );
    for (const collection of new Set(indexed)) {
      const selection = this.selections.get(collection);
      const mutation =
        selection && events.find((event) => changesMembership(event, collection, selection));
      if (mutation && 'span' in mutation)
        this.report(mutation.span, 'live-collection-loop', collection.name);
    }
    return body;
  }

  private originOf(value: Value): Origin {
    const parts = joinedParts(value);
    if (parts) return parts.every((part) => this.originOf(part) === 'fixed') ? 'fixed' : 'joined';
    const variable = variableOf(value);
    return value.kind === 'constant'
      ? 'fixed'
      : ((variable && this.origins.get(variable)) ?? 'unknown');
  }
}

function countsUpwards([step]: readonly Step[]): Variable | undefined {
  const adds =
    step?.kind === 'assign' && step.value.kind === 'arithmetic' && step.value.operator === '+';
  return adds ? variableOf(step.target) : undefined;
}

function changesMembership(
  event: Event,
  collection: Variable,
  { object, watches }: Selection,
): boolean {
  if (event.kind === 'remove') return event.collection === collection;
  if (event.kind !== 'change' || event.object !== object) return false;
  return event.member === undefined || watches.has(event.member);
}
