/**
 * Finds the new objects that the program links but has no `save()` for, on any path. Only those are
 * stored without one, as released apps expect. In doubt, an object counts as having a `save()`.
 */
import type { SaveKind } from '../../model/index.ts';
import type { FunctionSymbol, Symbols } from '../bind/symbols.ts';
import { objectIn } from '../bind/types.ts';
import type { CheckedFunction, Step, Value } from '../check/typed-tree.ts';
import type { ResolvedNames } from '../views/scope.ts';
import { SaveClassifier } from './classifier.ts';
import { FlowGraph, type Link, reach, type AllocationSite, staysInFunction } from './flow.ts';
import { FunctionFlow } from './function-flow.ts';

/** What the runtime is told about the objects of one allocation site. */
export interface Origin {
  readonly site: number;
  readonly kind: SaveKind;
  readonly returned: boolean;
}

export interface MissingSaves {
  readonly origins: ReadonlyMap<Value, Origin>;
  /** By the key of a route's function, then by position. */
  readonly parameters: ReadonlyMap<string, ReadonlyMap<number, Origin>>;
  /** The sites whose objects are complete after a statement. */
  readonly filledAfter: ReadonlyMap<Step, readonly number[]>;
}

export function findMissingSaves(
  functions: readonly CheckedFunction[],
  symbols: Symbols,
  resolved: ResolvedNames,
): MissingSaves {
  const origins = new Map<Value, Origin>();
  const parameters = new Map<string, Map<number, Origin>>();
  const filledAfter = new Map<Step, number[]>();
  if (functions.every(({ summary }) => summary.links.size === 0))
    return { origins, parameters, filledAfter };

  const graph = graphOf(functions, symbols, resolved);
  const classifier = new SaveClassifier(graph);
  const reported = new Set<Link>();
  graph.sources.forEach((source, site) => {
    const kind = classifier.of(source);
    if (!kind) return;
    const { place, function: symbol } = source;
    const origin = { site, kind, returned: source.result !== undefined };
    if (typeof place !== 'number') origins.set(place, origin);
    else
      parameters.set(
        symbol.key,
        (parameters.get(symbol.key) ?? new Map<number, Origin>()).set(place, origin),
      );
    if (kind !== 'implicit') return;

    const last = lastFilling(source);
    if (last) filledAfter.set(last, [...(filledAfter.get(last) ?? []), site]);
    const link = classifier.storingLink(source);
    if (link && !reported.has(link) && !link.function.hasSyntaxErrors)
      link.function.file.report(link.span, 'missing-save', source.object);
    if (link) reported.add(link);
  });
  return { origins, parameters, filledAfter };
}

function graphOf(functions: readonly CheckedFunction[], symbols: Symbols, resolved: ResolvedNames) {
  const graph = new FlowGraph();
  const routes = new Set<FunctionSymbol>();
  for (const { function: symbol, purpose } of symbols.purposes) {
    if (purpose.kind === 'route') routes.add(symbol);
    if (purpose.kind === 'invite-user') graph.save(graph.result(symbol.key));
  }
  for (const checked of functions)
    new FunctionFlow(graph, symbols, checked).add(routes.has(checked.symbol));

  for (const [element, { root, steps, type }] of resolved.bindings) {
    const object = objectIn(type);
    if (object === undefined || steps.length > 0) continue;
    const node = root.kind === 'variable' ? graph.variable(root) : graph.result(root.key);
    if (element.name.text === 'collectionSource') node.flowsInto(graph.listed(object));
    else if (root.kind === 'variable') graph.listed(object).flowsInto(node);
  }
  for (const { key, parameters } of resolved.functions.values()) {
    const object = parameters[0] && objectIn(parameters[0].type);
    if (object !== undefined) graph.listed(object).flowsInto(graph.parameter(key, 0));
  }
  return graph;
}

/**
 * The last statement that assigns to a member of the object, if the object does not escape from the
 * function.
 */
function lastFilling({ node, path }: AllocationSite): Step | undefined {
  const nodes = [...reach([node], 'into', staysInFunction)];
  const next = nodes.flatMap(({ into }) => into);
  if (next.some((each) => each.scope === 'result' || each.scope === 'shared')) return undefined;
  const [last] = nodes
    .flatMap(({ lastFilled }) => lastFilled ?? [])
    .sort((a, b) => b.order - a.order);
  const filled = last?.path ?? path;
  // The innermost block that contains both the allocation and the last assignment.
  let depth = 0;
  while (path[depth + 1] && path[depth + 1]?.block === filled[depth + 1]?.block) depth++;
  const place = filled[depth];
  return place?.block[place.index];
}
