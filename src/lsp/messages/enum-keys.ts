import type { AnySymbol, Symbols } from '../../compiler/index.ts';
import type { Mention } from '../mention.ts';

/** The enum and the member in a key that translates one, such as `enum.SEASON.Wet`. */
export function mentionsInKey({ enums }: Symbols, { source, span, symbol }: Mention): Mention[] {
  const written = symbol.kind === 'translation' ? source.text.slice(span.start, span.end) : '';
  const [, enumName = '', memberName = ''] = /^enum\.(\w+)\.(\w+)$/.exec(written) ?? [];
  const enumeration = enums.get(enumName);
  const member = enumeration?.members.get(memberName);
  if (!enumeration || !member) return [];
  const endingAt = (end: number, named: AnySymbol): Mention => ({
    source,
    span: { start: end - named.name.length, end },
    symbol: named,
  });
  return [endingAt(span.end - memberName.length - 1, enumeration), endingAt(span.end, member)];
}
