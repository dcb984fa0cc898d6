/** Works out what the app's queries need of indexes, by following each selector to where it is read. */
import type { Binding, IndexNeed, Model, UserInterface } from '../../model/index.ts';
import type { Analysis } from '../analysis.ts';
import type { CheckedFunction } from '../check/typed-tree.ts';
import { type FlowNode, propagate, type Query, resultNode, variableNode } from './flow.ts';
import { flowOf } from './function-flow.ts';
import { needsOf, type Reading } from './needs.ts';
import { widgetReadings } from './widgets.ts';

/** The needs are worked out when they are first read, which a mere check of the sources never does. */
export function withIndexNeeds(model: Model, analysis: Analysis, ui: UserInterface): Model {
  let needs: ReadonlyMap<string, IndexNeed[]> | undefined;
  const objects = model.objects.map((object) => ({
    ...object,
    get indexNeeds() {
      needs ??= needsByObject(model, readingsOf(analysis, ui));
      return needs.get(object.name);
    },
  }));
  return { ...model, objects };
}

function needsByObject({ objects }: Model, readings: readonly Reading[]): Map<string, IndexNeed[]> {
  const stored = new Map(objects.flatMap((each) => (each.persistent ? [[each.name, each]] : [])));
  const byObject = new Map<string, Map<string, IndexNeed>>();
  for (const reading of readings) {
    const object = stored.get(reading.object);
    for (const need of object ? needsOf(object, reading) : []) {
      const distinct = byObject.get(reading.object) ?? new Map<string, IndexNeed>();
      byObject.set(reading.object, distinct.set(JSON.stringify(need), need));
    }
  }
  return new Map([...byObject].map(([name, distinct]) => [name, [...distinct.values()]]));
}

function readingsOf(analysis: Analysis, ui: UserInterface): Reading[] {
  const functions = withoutTests(analysis);
  const flows = functions.map(flowOf);
  const queriesAt = propagate(flows);
  const readings = flows
    .flatMap(({ uses }) => uses)
    .flatMap(({ node, use }) => queriesAt(node).map((query) => ({ use, ...query })));

  // A result that no function reads goes to a route's caller, to a view or to `helium run`.
  const called = new Set(functions.flatMap(({ summary }) => [...summary.callees]));
  for (const { function: symbol } of analysis.symbols.purposes) called.delete(symbol.key);
  for (const { symbol } of functions.filter((each) => !called.has(each.symbol.key)))
    for (const query of queriesAt(resultNode(symbol.key))) readings.push({ use: 'all', ...query });

  const restrictions = analysis.symbols.purposes.flatMap(({ function: { key }, purpose }) =>
    purpose.kind === 'restriction' ? queriesAt(resultNode(key)) : [],
  );
  for (const { source, order, place } of widgetReadings(ui)) {
    const node = nodeOf(source, analysis);
    const queries = node ? queriesAt(node) : [];
    for (const query of queries.flatMap((each) => [each, ...restricted(each, restrictions)])) {
      const sorted = order.length > 0 ? { order: [...order, ...query.order], place } : {};
      // A widget counts the rows, and then reads one page of them.
      readings.push({ use: 'all', ...query }, { use: 'few', ...query, ...sorted });
    }
  }
  return readings;
}

/** The query as it is made for each role whose view of the object is restricted. */
function restricted(query: Query, restrictions: readonly Query[]): Query[] {
  return restrictions
    .filter(({ object }) => object === query.object)
    .map(({ conditions }) => ({ ...query, conditions: [...query.conditions, ...conditions] }));
}

/** A binding with steps ends at a relationship, which has its index. */
function nodeOf(binding: Binding, { symbols }: Analysis): FlowNode | undefined {
  if (binding.steps.length > 0) return undefined;
  if (binding.kind === 'variable') return variableNode(binding.variable);
  const symbol = symbols.functions[binding.function.index];
  return symbol && resultNode(symbol.key);
}

/** Leaves out the `@Test` functions, and those that nothing else reaches. */
function withoutTests({ functions, symbols, views }: Analysis): readonly CheckedFunction[] {
  const entryPoints = (tests: boolean) =>
    symbols.purposes
      .filter(({ purpose }) => (purpose.kind === 'test') === tests)
      .map(({ function: { key } }) => key);
  if (entryPoints(true).length === 0) return functions;
  const callees = new Map(functions.map(({ symbol, summary }) => [symbol.key, summary.callees]));
  const reach = (roots: readonly string[]) => {
    const reached = new Set(roots);
    for (const key of reached) for (const callee of callees.get(key) ?? []) reached.add(callee);
    return reached;
  };
  const tested = reach(entryPoints(true));
  const { bindings, functions: handlers } = views.resolved;
  const used = reach([
    ...[...callees.keys()].filter((key) => !tested.has(key)),
    ...entryPoints(false),
    ...[...handlers.values()].map(({ key }) => key),
    ...[...bindings.values()].flatMap(({ root }) => (root.kind === 'function' ? root.key : [])),
  ]);
  return functions.filter(({ symbol }) => used.has(symbol.key));
}
