import { type ElementType, isPrimitive, primitives } from '../../model/index.ts';
import type { Name, TypeSyntax } from '../syntax/tree.ts';
import type { FileScope, Symbols } from './symbols.ts';
import { type CheckedType, collectionOf, types } from './types.ts';

export function resolveType(syntax: TypeSyntax, symbols: Symbols, file: FileScope): CheckedType {
  const element = resolveTypeName(syntax.name, symbols, file);
  if (!element) return types.unknown;
  return syntax.collection ? collectionOf(element) : element;
}

function resolveTypeName(name: Name, symbols: Symbols, file: FileScope): ElementType | undefined {
  const { text } = name;
  if (isPrimitive(text)) return types[text];
  const symbol = symbols.objects.get(text) ?? findEnum(symbols, text);
  if (symbol) {
    file.mention(name, symbol);
    return { kind: symbol.kind, name: symbol.name };
  }
  if (text) {
    const known = [...primitives, ...symbols.objects.keys(), ...symbols.enums.keys()];
    file.report(name, 'unknown-type', text, known);
  }
  return undefined;
}

/** Helium's documentation spells the enum of report formats both ways. */
export function findEnum({ enums }: Symbols, name: string) {
  return (
    enums.get(name) ?? (name === 'DSL_REPORTS_FORMAT' ? enums.get('DSL_REPORT_FORMAT') : undefined)
  );
}
