import { type AnySymbol, describeType, type FunctionSymbol } from '../compiler/index.ts';
import { typeName } from '../model/index.ts';

export function parameterLabels({ parameters }: FunctionSymbol): string[] {
  return parameters.map(({ name, type }) => `${describeType(type)} ${name.text}`);
}

/** A symbol in one line, much as it is declared. */
export function declarationOf(symbol: AnySymbol): string {
  const { name } = symbol;
  switch (symbol.kind) {
    case 'object':
      return `${symbol.persistent ? 'persistent ' : ''}object ${name}`;
    case 'enum':
    case 'unit':
    case 'validator':
      return `${symbol.kind} ${name}`;
    case 'attribute':
      return `${typeName(symbol.attribute.type)} ${name}`;
    case 'relationship':
      return `@${symbol.end.multiplicity} ${symbol.end.target} ${name}`;
    case 'variable':
      return `${describeType(symbol.type)} ${symbol.unit}:${name}`;
    case 'local':
      return `${describeType(symbol.type)} ${name}`;
    case 'function': {
      const parameters = parameterLabels(symbol).join(', ');
      return `${describeType(symbol.returns)} ${symbol.unit}:${name}(${parameters})`;
    }
    case 'role':
      return `@Role("${name}")`;
    case 'enum-member':
    case 'translation':
    case 'broken':
      return name;
  }
}

/** The comment just above a declaration and its annotations. */
export function commentOf({ kind, location }: AnySymbol): string | undefined {
  if (!location || kind === 'local') return undefined;
  const { source, span } = location;
  const above = source.text.slice(Math.max(0, span.start - 4000), span.start).split(/\r\n?|\n/);
  const lines = above.slice(0, -1).map((line) => line.trim());
  if (/[{};,]/.test(above.at(-1) ?? '')) return undefined;
  while (/^@[^;{]*$|^@.*\)$/.test(lines.at(-1) ?? '')) lines.pop();

  const isBlock = lines.at(-1)?.endsWith('*/');
  const first = isBlock
    ? lines.findLastIndex((line) => line.includes('/*'))
    : lines.findLastIndex((line) => !line.startsWith('//')) + 1;
  if (isBlock && !lines[first]?.startsWith('/*')) return undefined;
  const comment = lines
    .slice(first)
    .map((line) => line.replace(/\s*\*+\/$|^(\/\/+|\/?\*+) ?/g, ''));
  return comment.join('\n').trim() || undefined;
}
