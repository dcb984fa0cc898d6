/** Finds where one function's collections come from, what refines them, and how they are read. */
import type { BuiltInKey } from '../../model/index.ts';
import type { LocalSymbol } from '../bind/symbols.ts';
import { operandsOf } from '../check/traversal.ts';
import type { CheckedFunction, Step, Value } from '../check/typed-tree.ts';
import { literalText } from '../check/values.ts';
import { conditionsOf } from './conditions.ts';
import {
  type Flow,
  type FlowNode,
  parameterNode,
  type Place,
  type Refinement,
  resultNode,
  type Use,
  variableNode,
} from './flow.ts';

const takingFew: readonly BuiltInKey[] = ['objects.first', 'objects.last', 'objects.get'];

/** A local, or the node of a unit variable. */
type Holder = LocalSymbol | string;

/** A checked body is reused until its file changes. */
const flows = new WeakMap<readonly Step[], Flow>();

export function flowOf(checked: CheckedFunction): Flow {
  const flow = flows.get(checked.body) ?? new FunctionFlow(checked).read();
  flows.set(checked.body, flow);
  return flow;
}

class FunctionFlow {
  private readonly flow: Flow = { sources: [], edges: [], uses: [], sorts: [] };
  /** What each holder has at the statement that is being read. */
  private held = new Map<Holder, FlowNode>();
  /** The locals that still hold the caller's collection. */
  private readonly parameters = new Map<Holder, string>();
  private line = 0;

  constructor(private readonly checked: CheckedFunction) {}

  read(): Flow {
    const { symbol, locals, body } = this.checked;
    locals.slice(0, symbol.parameters.length).forEach((local, position) => {
      if (local.type.kind !== 'collection') return;
      this.held.set(local, parameterNode(symbol.key, position));
      this.parameters.set(local, parameterNode(symbol.key, position));
    });
    this.steps(body);
    this.publishVariables();
    return this.flow;
  }

  private steps(block: readonly Step[]): void {
    for (const step of block) {
      this.line = step.line;
      this.step(step);
    }
  }

  private step(step: Step): void {
    switch (step.kind) {
      case 'declare':
        this.held.delete(step.local);
        return;
      case 'evaluate':
      case 'throw':
        this.value(step.value);
        return;
      case 'assign': {
        const holder = holderOf(step.target);
        if (holder === undefined) {
          for (const value of [step.target, step.value]) this.use(value, 'all');
          return;
        }
        this.held.set(holder, this.value(step.value) ?? Symbol());
        this.parameters.delete(holder);
        return;
      }
      case 'return': {
        const from = step.value && this.value(step.value);
        if (from) this.flow.edges.push({ from, to: resultNode(this.checked.symbol.key) });
        this.publishVariables();
        return;
      }
      case 'if':
        for (const { condition, line } of step.branches) {
          this.line = line;
          this.value(condition);
        }
        this.oneOf([...step.branches.map(({ body }) => body), step.otherwise]);
        return;
      case 'loop':
        if (step.condition) this.value(step.condition);
        this.oneOf([[...step.body, ...step.advance], []]);
        return;
      case 'each': {
        // A loop walks a copy, which is the operation's one operand.
        const { collection } = step;
        const walked = collection.kind === 'operation' ? collection.arguments : [collection];
        for (const each of walked) this.use(each, 'loop');
        this.oneOf([step.body, []]);
        return;
      }
      case 'catch':
        this.steps(step.body);
        this.oneOf([step.handler, []]);
        return;
      case 'finally':
        this.steps([...step.body, ...step.cleanup]);
        return;
    }
  }

  /** Afterwards each holder has whatever any of the blocks may have left in it. */
  private oneOf(blocks: readonly (readonly Step[])[]): void {
    const before = this.held;
    const outcomes = blocks.map((block) => {
      this.held = new Map(before);
      this.steps(block);
      return this.held;
    });
    this.held = new Map();
    for (const holder of new Set(outcomes.flatMap((outcome) => [...outcome.keys()]))) {
      const nodes = new Set(outcomes.flatMap((outcome) => nodeIn(outcome, holder) ?? []));
      const [only] = nodes.size === 1 ? nodes : [];
      const to = only ?? Symbol();
      if (!only) for (const from of nodes) this.flow.edges.push({ from, to });
      this.held.set(holder, to);
    }
  }

  /** Views see a unit variable as the function leaves it, and not before it is sorted. */
  private publishVariables(): void {
    for (const [to, from] of this.held)
      if (typeof to === 'string') this.flow.edges.push({ from, to });
  }

  /** Gives nothing for a value that cannot be a selector's collection. */
  private value(value: Value): FlowNode | undefined {
    const holder = holderOf(value);
    if (holder !== undefined) return nodeIn(this.held, holder);
    switch (value.kind) {
      case 'select': {
        const node = Symbol();
        const conditions = this.conditions(value.selector);
        const query = { object: value.object, conditions, order: [], place: this.place() };
        this.flow.sources.push({ node, query });
        return node;
      }
      case 'call':
        return this.call(value);
      case 'built-in':
        return this.builtIn(value);
      case 'or-empty':
      case 'present':
        return this.value(value.operand);
      case 'compare':
        // Comparing a collection with null does not read it.
        this.value(value.left);
        this.value(value.right);
        return undefined;
      default:
        for (const operand of operandsOf(value)) this.use(operand, 'all');
        return undefined;
    }
  }

  private call({ callee, arguments: given, type }: Value & { kind: 'call' }) {
    given.forEach((argument, position) => {
      const from = this.value(argument);
      if (!from) return;
      const parameter = parameterNode(callee, position);
      this.flow.edges.push({ from, to: parameter });
      this.refineInPlace(argument, from, { kind: 'passed', parameter });
    });
    return type.kind === 'collection' ? resultNode(callee) : undefined;
  }

  private builtIn({ key, arguments: given }: Value & { kind: 'built-in' }): FlowNode | undefined {
    const [receiver, argument] = given;
    if (receiver && key === 'objects.select') {
      const from = this.value(receiver);
      const conditions = this.conditions(argument);
      return from && this.refined(from, { kind: 'narrow', conditions, place: this.place() });
    }
    if (receiver && (key === 'objects.sortAsc' || key === 'objects.sortDesc')) {
      const from = this.value(receiver);
      // An attribute that is chosen at run time has no name here, and no index has its order.
      const sort = { attribute: literalText(argument) ?? '', descending: key.endsWith('Desc') };
      if (from)
        this.refineInPlace(receiver, from, { kind: 'sort', key: sort, place: this.place() });
      return undefined;
    }
    for (const each of given) this.use(each, takingFew.includes(key) ? 'few' : 'all');
    return undefined;
  }

  private conditions(selector: Value | undefined) {
    // The values that it compares with may themselves come from selectors.
    if (selector) this.value(selector);
    return conditionsOf(selector);
  }

  private refined(from: FlowNode, refinement: Refinement): FlowNode {
    const to = Symbol();
    this.flow.edges.push({ from, to, refinement });
    return to;
  }

  private refineInPlace(collection: Value, from: FlowNode, refinement: Refinement): void {
    const holder = holderOf(collection);
    if (holder === undefined) return;
    this.held.set(holder, this.refined(from, refinement));
    const parameter = this.parameters.get(holder);
    if (parameter && refinement.kind === 'sort') this.flow.sorts.push({ parameter, refinement });
  }

  private use(value: Value, use: Use): void {
    const node = this.value(value);
    if (node) this.flow.uses.push({ node, use });
  }

  private place(): Place {
    return { file: this.checked.symbol.location.source.path, line: this.line };
  }
}

function holderOf(value: Value): Holder | undefined {
  if (value.type.kind !== 'collection') return undefined;
  if (value.kind === 'or-empty' || value.kind === 'present') return holderOf(value.operand);
  if (value.kind === 'variable') return variableNode(value.variable);
  return value.kind === 'local' ? value.local : undefined;
}

/** A unit variable that the function has not assigned holds what any function has left there. */
function nodeIn(held: ReadonlyMap<Holder, FlowNode>, holder: Holder): FlowNode | undefined {
  return held.get(holder) ?? (typeof holder === 'string' ? holder : undefined);
}
