import type { AnySymbol, Symbols } from '../compiler/index.ts';

/** A warning about whatever outside the app's source depends on the name, such as stored data. */
export function renameWarning(symbols: Symbols, symbol: AnySymbol, to: string): string | undefined {
  const { name, location } = symbol;
  const keepData = (from: string) =>
    `To keep the stored data, run "helium migrate --rename ${from}=${to}". Names in SQL were not changed.`;

  for (const object of [...symbols.objects.values()].filter(({ persistent }) => persistent)) {
    if (object === symbol) return keepData(name);
    for (const member of object.members.values()) {
      if (member === symbol) return keepData(`${object.name}.${name}`);
      const type = member.kind === 'attribute' ? member.attribute.type : undefined;
      if (type?.kind === 'enum' && symbols.enums.get(type.name)?.members.get(name) === symbol) {
        return `Stored values of ${object.name}.${member.name} still say "${name}". Update them with an SQL script.`;
      }
    }
  }
  const isInQuery = symbols.purposes.some(
    ({ function: { parameters }, purpose }) =>
      purpose.kind === 'route' &&
      parameters.some(
        (each, at) => each.name === location?.span && purpose.sources[at] === 'query',
      ),
  );
  return isInQuery ? `Callers of this REST function may still send "${name}".` : undefined;
}
