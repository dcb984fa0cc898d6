/** Puts definitions in an order in which they can be run, and proves that no object lacks one. */
import { Failure } from '../../model/index.ts';
import type { Address, Definition, Definitions } from './definitions/index.ts';
import type { DependencyGraph } from './dependencies.ts';
import type { Manifest, Statement } from './manifest.ts';
import { listed } from './report.ts';

const usePgDump = 'back this database up with pg_dump.';

/** `leftOut` has the members that need no definition. */
export function orderDefinitions(
  { beforeRows, afterRows }: Definitions,
  { members, wholes, dependencies }: DependencyGraph,
  leftOut: ReadonlySet<Address>,
): Pick<Manifest, 'beforeRows' | 'afterRows'> {
  const creations = new Map(
    [...beforeRows, ...afterRows]
      .flat()
      .flatMap((each) => (each.creates ? [[each.object, each]] : [])),
  );
  const creationOf = (object: Address | undefined): Definition | undefined =>
    object === undefined ? undefined : (creations.get(object) ?? creationOf(wholes.get(object)));
  const describe = (object: Address) => members.get(object) ?? object;

  const unknown = [...members.keys()].filter(
    (object) => !(creationOf(object) || wholes.has(object) || leftOut.has(object)),
  );
  if (unknown.length > 0) {
    throw new Failure(`A dump cannot hold the ${listed(unknown.map(describe).sort())}.`, {
      remedy: `If that is in another schema, add --include-schema NAME. Otherwise, ${usePgDump}`,
    });
  }

  const needs = new Map<Definition, Set<Definition>>();
  for (const { object, on } of dependencies) {
    const [dependant, needed] = [creationOf(object), creationOf(on)];
    if (dependant && needed && dependant !== needed)
      needs.set(dependant, (needs.get(dependant) ?? new Set<Definition>()).add(needed));
  }

  const positions = new Map<Definition | undefined, number>();
  const path: Definition[] = [];
  function place(definition: Definition, statements: Statement[]): void {
    if (positions.has(definition)) return;
    if (path.includes(definition)) {
      const cycle = path.slice(path.indexOf(definition)).map(({ object }) => describe(object));
      throw new Failure(`A dump cannot hold objects that depend on each other: ${listed(cycle)}.`, {
        remedy: `Break the cycle, or ${usePgDump}`,
      });
    }
    path.push(definition);
    for (const needed of needs.get(definition) ?? []) place(needed, statements);
    path.pop();
    positions.set(definition, positions.size);
    const { subject = `the ${describe(definition.object)}`, ...statement } = definition.statement;
    statements.push({ subject, ...statement });
  }

  /** Changes follow the order of their objects, so a view is refreshed after those that it reads. */
  function inOrder(kinds: readonly Definition[][]): Statement[] {
    const statements: Statement[] = [];
    const position = ({ object }: Definition) => positions.get(creationOf(object)) ?? -1;
    for (const kind of kinds) {
      for (const definition of kind.toSorted((a, b) => position(a) - position(b)))
        place(definition, statements);
    }
    return statements;
  }
  return { beforeRows: inOrder(beforeRows), afterRows: inOrder(afterRows) };
}
