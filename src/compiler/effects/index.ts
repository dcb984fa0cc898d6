/** The fourth phase: works out over the call graph what each function may do. */
import { type Effect, effects, expected, testUserPurpose } from '../../model/index.ts';
import type { Symbols } from '../bind/symbols.ts';
import type { CheckedFunction, RequiredEffect } from '../check/typed-tree.ts';

export interface FunctionEffects {
  readonly effect: Effect;
  /** Whether it may be called again before it has returned. In doubt, this is true. */
  readonly recursive: boolean;
  /** Whether it, or anything it calls, loops or is recursive. */
  readonly unbounded: boolean;
  /** Whether it has several steps that use the database, or one that may be repeated. */
  readonly queriesOften: boolean;
}

export interface Effects {
  /** By the function's key. */
  of(key: string): FunctionEffects;
  /** Whether a step may have to wait for the database or the network. */
  waits(need: RequiredEffect | undefined): boolean;
}

interface Vertex {
  readonly callers: Vertex[];
  readonly callees: Vertex[];
  /** A position in `effects`. */
  rank: number;
  recursive: boolean;
  unbounded: boolean;
  /** How many of its own steps wait for the database or the network. */
  readonly steps: number;
}

export function inferEffects(functions: readonly CheckedFunction[], { objects }: Symbols): Effects {
  const queried = new Set(functions.flatMap(({ summary }) => [...summary.queried]));
  const waits = (need: RequiredEffect | undefined) =>
    !!need &&
    need.effect !== 'pure' &&
    (need.object === undefined ||
      // An Identity is a role object underneath.
      need.object === 'Identity' ||
      !!objects.get(need.object)?.persistent ||
      queried.has(need.object));

  const graph = functions.map(({ symbol, summary }): Vertex => {
    const rank = summary.needs.reduce(
      (highest, need) => (waits(need) ? Math.max(highest, effects.indexOf(need.effect)) : highest),
      // In a test these use the database, whatever their bodies do.
      testUserPurpose(symbol) ? effects.indexOf('writes') : 0,
    );
    const steps = summary.needs.filter(waits).length;
    return { callers: [], callees: [], rank, recursive: true, unbounded: summary.loops, steps };
  });
  const byKey = new Map(functions.map(({ symbol }, position) => [symbol.key, graph[position]]));
  const vertexOf = (key: string) => expected(byKey.get(key), key);
  for (const { symbol, summary } of functions) {
    for (const callee of summary.callees) {
      vertexOf(symbol.key).callees.push(vertexOf(callee));
      vertexOf(callee).callers.push(vertexOf(symbol.key));
    }
  }
  pruneAcyclic(graph, 'callees', 'callers');
  pruneAcyclic(graph, 'callers', 'callees');
  propagateToCallers(graph);

  return {
    waits,
    of(key) {
      const vertex = vertexOf(key);
      const { rank, recursive, unbounded } = vertex;
      const effect = expected(effects[rank], 'an effect');
      return { effect, recursive, unbounded, queriesOften: queriesOften(vertex) };
    },
  };
}

function queriesOften(start: Vertex): boolean {
  if (start.rank > 0 && start.unbounded) return true;
  for (let vertex: Vertex | undefined = start; vertex;) {
    const callees: Vertex[] = vertex.callees.filter(({ rank }) => rank > 0);
    if (vertex.steps + callees.length > 1) return true;
    vertex = callees[0];
  }
  return false;
}

/**
 * Clears `recursive` on the vertices that are on no cycle, by repeatedly removing those that have
 * no edges left in one direction, as in a topological sort.
 */
function pruneAcyclic(
  graph: Vertex[],
  ahead: 'callers' | 'callees',
  behind: 'callers' | 'callees',
): void {
  const edgesLeft = new Map(graph.map((vertex) => [vertex, vertex[ahead].length]));
  const worklist = graph.filter((vertex) => vertex[ahead].length === 0);
  for (const vertex of worklist) {
    vertex.recursive = false;
    for (const neighbour of vertex[behind]) {
      const left = (edgesLeft.get(neighbour) ?? 0) - 1;
      edgesLeft.set(neighbour, left);
      if (left === 0) worklist.push(neighbour);
    }
  }
}

function propagateToCallers(graph: Vertex[]): void {
  const changed = [...graph];
  for (const callee of changed) {
    callee.unbounded ||= callee.recursive;
    for (const caller of callee.callers) {
      if (caller.rank >= callee.rank && (caller.unbounded || !callee.unbounded)) continue;
      caller.rank = Math.max(caller.rank, callee.rank);
      caller.unbounded ||= callee.unbounded;
      changed.push(caller);
    }
  }
}
