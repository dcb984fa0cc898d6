import type {
  Analyser,
  Analysis,
  AnySymbol,
  Location,
  SourceFile,
  Sources,
  Span,
} from '../compiler/index.ts';
import { roleMember } from '../model/index.ts';
import { mentionsInRoutes } from './code/routes.ts';
import type { Mention } from './mention.ts';
import { mentionsInKey } from './messages/enum-keys.ts';
import { mentionsInMessages } from './messages/mentions.ts';

export interface IndexedFile {
  readonly projectIndex: ProjectIndex;
  readonly source: SourceFile;
}

export interface Caret extends IndexedFile {
  readonly offset: number;
}

export function languageOf({ path }: SourceFile): 'code' | 'markup' | 'messages' {
  if (path.endsWith('.mez')) return 'code';
  return path.endsWith('.vxml') ? 'markup' : 'messages';
}

export function touches({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

export function textOf({ source, span }: Location): string {
  return source.text.slice(span.start, span.end);
}

/** The analysis of a project at one moment, and where each symbol is named in it. */
export class ProjectIndex {
  readonly analysis: Analysis;
  /** In the order in which the compiler met them. */
  readonly mentions: readonly Mention[];

  constructor(
    readonly sources: Sources,
    private readonly analyse: Analyser,
    readonly uriOf: (path: string) => string,
  ) {
    const reported: Mention[] = [];
    this.analysis = analyse(sources, {
      onMention: (source, span, symbol) => reported.push({ source, span, symbol }),
    });
    const paths = new Set(sources.files.map(({ path }) => path));
    // The compiler also declares names that nobody wrote, such as a trigger's `before`.
    const written = reported.filter(
      (mention) =>
        paths.has(mention.source.path) &&
        (mention.symbol.kind === 'role' || textOf(mention) === mention.symbol.name),
    );
    const whole = [
      ...written,
      ...mentionsInRoutes(this.analysis),
      ...mentionsInMessages(this.analysis, written),
    ];
    // These come last, so that a caret in a key is on the key.
    const inKeys = whole.flatMap((mention) => mentionsInKey(this.analysis.symbols, mention));
    this.mentions = this.unify([...whole, ...inKeys]);
  }

  /** The index that the project would have with these files. */
  withFiles(files: readonly SourceFile[]): ProjectIndex {
    return new ProjectIndex({ ...this.sources, files }, this.analyse, this.uriOf);
  }

  mentionAt({ path }: SourceFile, offset: number): Mention | undefined {
    return this.mentions.find(({ source, span }) => source.path === path && touches(span, offset));
  }

  /** The mentions of a symbol, without duplicates. */
  mentionsOf(symbol: AnySymbol): Mention[] {
    const own = this.mentions.filter((mention) => mention.symbol === symbol);
    return [
      ...new Map(own.map((each) => [`${each.span.start} ${each.source.path}`, each])).values(),
    ];
  }

  /** The file of a member of `DSL_VIEWS`. */
  viewOf(symbol: AnySymbol): SourceFile | undefined {
    const { symbols, views } = this.analysis;
    if (symbols.enums.get('DSL_VIEWS')?.members.get(symbol.name) !== symbol) return undefined;
    return views.files.find(({ name }) => name === symbol.name)?.source;
  }

  /** Gives each role and each key one symbol. A member of `DSL_ROLES` stands for its role. */
  private unify(mentions: readonly Mention[]): Mention[] {
    const { enums, roles } = this.analysis.symbols;
    const members = enums.get('DSL_ROLES')?.members;
    const roleNames = new Map<AnySymbol | undefined, string>(
      [...roles.keys()].map((role) => [members?.get(roleMember(role)), role]),
    );
    const shared = new Map<string, AnySymbol>();
    return mentions.map((mention) => {
      const role = roleNames.get(mention.symbol);
      const { kind, name } =
        role === undefined ? mention.symbol : ({ kind: 'role', name: role } as const);
      if (kind !== 'role' && kind !== 'translation') return mention;
      const symbol = shared.get(`${kind} ${name}`) ?? { kind, name, location: undefined };
      shared.set(`${kind} ${name}`, symbol);
      return { ...mention, symbol };
    });
  }
}
