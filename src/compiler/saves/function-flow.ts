/** Adds to the graph where one function's objects come from and go to. */
import { type BuiltInKey, isToMany, type Relationship } from '../../model/index.ts';
import type { LocalSymbol, Symbols } from '../bind/symbols.ts';
import { objectIn } from '../bind/types.ts';
import type { CheckedFunction, Step, LValue, Value } from '../check/typed-tree.ts';
import { operandsOf } from '../check/traversal.ts';
import { type FlowGraph, FlowNode, type Link, type Path, reach, staysInFunction } from './flow.ts';

const allocatingBuiltIns: readonly BuiltInKey[] = ['T:new', 'T:fromCsv', 'T:fromCsvLine'];
const savingBuiltIns: readonly BuiltInKey[] = ['object.save', 'role.invite', 'role.invite#email'];

export class FunctionFlow {
  /** What each local holds at the statement that is being read. */
  private readonly locals = new Map<LocalSymbol, FlowNode>();
  /** What a unit variable holds, if this function has assigned it and nothing can have since. */
  private readonly assigned = new Map<FlowNode, FlowNode>();
  /** The links so far whose partner a `save()` could still name. */
  private links: Link[] = [];
  private path: Path = [];
  private fills = 0;

  constructor(
    private readonly graph: FlowGraph,
    private readonly symbols: Symbols,
    private readonly checked: CheckedFunction,
  ) {}

  /** The arguments of a route are read from a request, and so are new. */
  add(isRoute: boolean): void {
    const { symbol, locals, body } = this.checked;
    locals.slice(0, symbol.parameters.length).forEach((local, position) => {
      const object = objectIn(local.type);
      if (object === undefined) return;
      const node = isRoute ? this.source(object, position) : new FlowNode();
      this.pass(this.graph.parameter(symbol.key, position), node, local);
      this.locals.set(local, node);
    });
    this.steps(body);
  }

  private steps(block: readonly Step[]): void {
    const outer = this.path;
    block.forEach((step, index) => {
      this.path = [...outer, { block, index }];
      this.step(step);
    });
    this.path = outer;
  }

  /**
   * Analyses blocks that may not run, or may repeat. Afterwards each local may hold its value from
   * before them or from within them.
   */
  private branch(
    blocks: readonly (readonly Step[])[],
    { repeats = false, element }: { repeats?: boolean; element?: LocalSymbol } = {},
  ): void {
    const before = new Map(this.locals);
    const [assigned, earlierLinks] = [new Map(this.assigned), new Set(this.links)];
    if (repeats) this.assigned.clear();
    for (const block of blocks) this.steps(block);
    for (const [variable, held] of this.assigned)
      if (assigned.get(variable) !== held) this.assigned.delete(variable);
    if (repeats) {
      // A save() after the loop reaches only the last of the partners that the loop went through.
      const unchanged = [...before].flatMap(([local, node]) =>
        local.type.kind === 'object' && local !== element && this.locals.get(local) === node
          ? node
          : [],
      );
      this.links = this.links.filter(
        (link) =>
          earlierLinks.has(link) ||
          link.partner.scope !== 'local' ||
          unchanged.includes(link.partner),
      );
    }
    for (const [local, former] of before) {
      const latest = this.locals.get(local);
      if (!latest || latest === former) continue;
      if (repeats) latest.flowsInto(former);
      const either = new FlowNode();
      former.flowsInto(either);
      latest.flowsInto(either);
      this.locals.set(local, either);
    }
  }

  private step(step: Step): void {
    switch (step.kind) {
      case 'evaluate':
      case 'throw':
        this.value(step.value);
        return;
      case 'declare':
        if (objectIn(step.local.type) !== undefined) this.locals.set(step.local, new FlowNode());
        return;
      case 'assign':
        this.assign(step, step.target, this.value(step.value));
        return;
      case 'return':
        if (step.value)
          this.value(step.value)?.flowsInto(this.graph.result(this.checked.symbol.key));
        return;
      case 'if':
        for (const { condition, body } of step.branches) {
          this.value(condition);
          this.branch([body]);
        }
        this.branch([step.otherwise]);
        return;
      case 'loop':
        if (step.condition) this.value(step.condition);
        this.branch([step.body, step.advance], { repeats: true });
        return;
      case 'each':
        this.locals.set(step.local, this.value(step.collection) ?? new FlowNode());
        this.branch([step.body], { repeats: true, element: step.local });
        return;
      case 'catch':
      case 'finally':
        this.branch([step.body]);
        this.branch([step.kind === 'catch' ? step.handler : step.cleanup]);
        return;
    }
  }

  private assign(step: Step, target: LValue, value: FlowNode | undefined): void {
    if (target.kind === 'local') {
      if (objectIn(target.type) !== undefined)
        this.locals.set(target.local, value ?? new FlowNode());
    } else if (target.kind === 'variable') {
      if (objectIn(target.type) === undefined) return;
      const variable = this.graph.variable(target.variable);
      if (value) this.pass(value, variable, target);
      this.assigned.set(variable, value ?? new FlowNode());
      this.links = this.links.filter(({ partner }) => partner !== variable);
    } else {
      const owner = this.value(target.object);
      if (owner) this.fill(owner);
      if (owner && value && target.kind === 'relationship')
        this.link(step, owner, target.end, value);
    }
  }

  /** Gives nothing for a value that is not an object, nor a collection of them. */
  private value(value: Value): FlowNode | undefined {
    switch (value.kind) {
      case 'local':
        return this.locals.get(value.local);
      case 'variable':
        return objectIn(value.type) === undefined ? undefined : this.graph.variable(value.variable);
      case 'relationship':
        return this.partners(this.value(value.object), value.end);
      case 'call':
        return this.call(value);
      case 'built-in':
        return this.builtIn(value);
      case 'prepare':
        return this.value(value.value);
      default: {
        const [first] = operandsOf(value).map((operand) => this.value(operand));
        return objectIn(value.type) === undefined ? undefined : (first ?? new FlowNode());
      }
    }
  }

  private partners(owner: FlowNode | undefined, end: Relationship): FlowNode {
    const node = new FlowNode();
    if (!end.stored) this.graph.member(end.owner, end.name).flowsInto(node);
    if (owner && isToMany(end)) node.side = { owner, end };
    return node;
  }

  private call(call: Value & { kind: 'call' }): FlowNode | undefined {
    call.arguments.forEach((argument, position) => {
      const given = this.value(argument);
      if (!given) return;
      this.fill(given);
      this.pass(this.exact(given, argument), this.graph.parameter(call.callee, position), argument);
    });
    this.assigned.clear();
    const object = objectIn(call.type);
    if (object === undefined) return undefined;
    const result = this.graph.result(call.callee);
    const node = this.source(object, call, result);
    result.flowsInto(node);
    return node;
  }

  private builtIn(call: Value & { kind: 'built-in' }): FlowNode | undefined {
    const given = call.arguments.map((argument) => this.value(argument));
    const [receiver, last] = [given[0], given.at(-1)];
    if (receiver && savingBuiltIns.includes(call.key)) this.save(receiver);
    if (receiver && last && /^objects\.(?:append|prepend|add)$/.test(call.key)) {
      if (!receiver.side) last.flowsInto(receiver);
      else {
        this.fill(receiver.side.owner);
        this.link(call, receiver.side.owner, receiver.side.end, last);
      }
    }
    const object = objectIn(call.type);
    if (object === undefined) return undefined;
    if (allocatingBuiltIns.includes(call.key)) return this.source(object, call);
    const element = new FlowNode();
    receiver?.flowsInto(element);
    return element;
  }

  private source(object: string, place: Value | number, result?: FlowNode): FlowNode {
    const node = new FlowNode();
    const { graph, path, checked } = this;
    if (this.symbols.objects.get(object)?.persistent)
      graph.sources.push({ node, object, function: checked.symbol, path, place, result });
    return node;
  }

  /** A collection is shared, so what is added to it on either side is seen on the other. */
  private pass(from: FlowNode, to: FlowNode, { type }: Pick<Value, 'type'>): void {
    from.flowsInto(to);
    if (type.kind === 'collection') to.flowsInto(from);
  }

  /** A collection is left alone, since other functions add to it through the variable. */
  private exact(node: FlowNode, { type }: Value): FlowNode {
    return (type.kind === 'object' ? this.assigned.get(node) : undefined) ?? node;
  }

  private fill(node: FlowNode): void {
    node.lastFilled = { order: ++this.fills, path: this.path };
  }

  private save(node: FlowNode): void {
    this.graph.save(this.assigned.get(node) ?? node);
    const held = reach([node], 'from', staysInFunction);
    const block = this.path.at(-1)?.block;
    for (const link of this.links) {
      if (!held.has(link.partner) || link.savedAfter === 'in-line') continue;
      link.savedAfter = link.path.some((each) => each.block === block) ? 'in-line' : 'in-branch';
    }
  }

  private link(place: Step | Value, subject: FlowNode, end: Relationship, partner: FlowNode): void {
    const { symbol, summary } = this.checked;
    const span = summary.links.get(place);
    if (!end.stored || !span) {
      partner.flowsInto(this.graph.member(end.owner, end.name));
      subject.flowsInto(this.graph.member(end.target, end.inverse));
      return;
    }
    const savedBefore = partner.scope === 'local' && partner.saved;
    const { path } = this;
    const link: Link = {
      subject,
      end,
      partner,
      savedBefore,
      savedAfter: 'never',
      function: symbol,
      path,
      span,
    };
    for (const list of [subject.links, partner.linkedFrom, this.links]) list.push(link);
  }
}
