import { baseName, type Sources } from '../source.ts';
import type { EnumSyntax } from '../syntax/tree.ts';
import { declare, type EnumMemberSymbol, type FileScope, locate, type Symbols } from './symbols.ts';

export function declareEnum(syntax: EnumSyntax, symbols: Symbols, file: FileScope): void {
  const { name } = syntax;
  if (/[a-z]/.test(name.text)) file.report(name, 'enum-name', name.text);
  const members = new Map<string, EnumMemberSymbol>();
  for (const member of syntax.members) {
    const symbol = {
      kind: 'enum-member',
      name: member.text,
      location: locate(file, member),
    } as const;
    if (members.has(member.text)) file.report(member, 'repeated-declaration', member.text);
    else declare(members, symbol, { file, name: member, what: 'a member' });
  }
  const symbol = { kind: 'enum', name: name.text, location: locate(file, name), members } as const;
  declare(symbols.enums, symbol, { file, name, what: 'an enum' });
}

/** Declares a built-in enum whose members come from the app. */
export function declareAppEnum(name: string, members: Iterable<string>, symbols: Symbols): void {
  const entries = [...members].map(
    (member) => [member, { kind: 'enum-member', name: member, location: undefined }] as const,
  );
  symbols.enums.set(name, { kind: 'enum', name, location: undefined, members: new Map(entries) });
}

export function templateNames({ assets }: Sources): string[] {
  return assets.filter((path) => /^web-app\/email-templates\/.*\.html?$/i.test(path)).map(baseName);
}
