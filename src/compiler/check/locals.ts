import { resolveType } from '../bind/resolve-type.ts';
import type { FunctionSymbol, LocalSymbol, Symbols } from '../bind/symbols.ts';
import { type CheckedType, types } from '../bind/types.ts';
import { lineOf } from '../source.ts';
import type { Name, Statement, TypeSyntax } from '../syntax/tree.ts';

/** A function's locals. Names are scoped by block, but each local lives for the whole call. */
export class Locals {
  readonly all: LocalSymbol[] = [];
  private readonly blocks = [new Map<string, LocalSymbol>()];
  private readonly byDeclaration = new Map<Name, LocalSymbol>();

  constructor(
    private readonly owner: FunctionSymbol,
    private readonly symbols: Symbols,
  ) {
    for (const { name, type } of owner.parameters) this.enter(name, this.create(name, type));
  }

  inBlock<T>(work: () => T): T {
    this.blocks.push(new Map());
    const result = work();
    this.blocks.pop();
    return result;
  }

  /** The local of a declaration, which is not yet in scope. Only a caught exception has no type. */
  at(name: Name, type: TypeSyntax | undefined): LocalSymbol {
    const { symbols, owner } = this;
    return (
      this.byDeclaration.get(name) ??
      this.create(name, type ? resolveType(type, symbols, owner.file) : types.exception)
    );
  }

  enter(name: Name, local: LocalSymbol): void {
    const { source, report, mention } = this.owner.file;
    const block = this.blocks.at(-1);
    const earlier = block?.get(name.text);
    if (earlier && name.text) {
      report(name, 'redeclared', name.text, lineOf(source, earlier.location.span.start));
    }
    block?.set(name.text, local);
    mention(name, local);
  }

  /** A local that the checker introduces, and that the program cannot name. */
  temporary(type: CheckedType): LocalSymbol {
    return this.create({ text: '', start: 0, end: 0 }, type);
  }

  inScope(name: string): LocalSymbol | undefined {
    return this.blocks.findLast((block) => block.has(name))?.get(name);
  }

  namesInScope(): string[] {
    return [...new Set(this.blocks.flatMap((block) => [...block.keys()]))];
  }

  /**
   * The latest declaration of the name that has gone out of scope, or else the first one further
   * down.
   */
  elsewhere(name: string): LocalSymbol | undefined {
    const past = this.all.findLast((local) => local.name === name);
    if (past) return past;
    const future = declarationsIn(this.owner.body).find((found) => found.name.text === name);
    return future && this.at(future.name, future.type);
  }

  private create(name: Name, type: CheckedType): LocalSymbol {
    const location = { source: this.owner.file.source, span: name };
    const local = {
      kind: 'local',
      name: name.text,
      location,
      index: this.all.length,
      type,
    } as const;
    this.all.push(local);
    this.byDeclaration.set(name, local);
    return local;
  }
}

function declarationsIn(statement: Statement | undefined): { name: Name; type?: TypeSyntax }[] {
  switch (statement?.kind) {
    case 'declaration':
      return [statement.variable];
    case 'block':
      return statement.statements.flatMap(declarationsIn);
    case 'if':
      return [...statement.branches.map(({ body }) => body), statement.otherwise].flatMap(
        declarationsIn,
      );
    case 'for':
      return [statement.setup, statement.body].flatMap(declarationsIn);
    case 'foreach':
      return [statement.variable, ...declarationsIn(statement.body)];
    case 'try':
      return [statement.body, statement.handler?.body, statement.cleanup].flatMap(declarationsIn);
    default:
      return [];
  }
}
