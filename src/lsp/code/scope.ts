import type {
  Analysis,
  FunctionSymbol,
  Name,
  SourceFile,
  Span,
  Statement,
  LexicalScope,
} from '../../compiler/index.ts';

export interface CodeScope extends LexicalScope {
  /** The function or trigger whose body this is. */
  readonly owner: FunctionSymbol | undefined;
}

/** Whether an offset is between a node's braces, the second of which may not be typed yet. */
export function encloses({ text }: SourceFile, { start, end }: Span, offset: number): boolean {
  return start < offset && (offset < end || text[end - 1] !== '}');
}

export function scopeAt(
  { functions, files, symbols }: Analysis,
  source: SourceFile,
  offset: number,
): CodeScope {
  const [nearest] = functions
    .filter(({ symbol }) => symbol.file.source.path === source.path && symbol.name !== '@Restrict')
    .filter(({ symbol }) => symbol.body.start < offset)
    .sort((a, b) => b.symbol.body.start - a.symbol.body.start);
  if (!nearest || !encloses(source, nearest.symbol.body, offset)) {
    const unit = files.find((file) => file.source.path === source.path)?.units[0];
    return { owner: undefined, home: symbols.units.get(unit?.name.text ?? ''), locals: [] };
  }
  const { symbol: owner } = nearest;
  const names = [...owner.parameters.map(({ name }) => name), ...visibleIn(owner.body)];
  const starts = new Set(names.map(({ start }) => start));
  const locals = nearest.locals.filter(
    ({ name, location }) => name && starts.has(location.span.start),
  );
  return { owner, home: owner.home, locals };

  /** The declarations in a statement that are in scope at the offset. */
  function visibleIn(statement: Statement | undefined): Name[] {
    if (!statement || statement.start >= offset) return [];
    if (statement.kind === 'declaration') {
      return statement.variable.end < offset ? [statement.variable.name] : [];
    }
    if (offset >= statement.end && /[;}]/.test(source.text.charAt(statement.end - 1))) return [];
    switch (statement.kind) {
      case 'block':
        return statement.statements.flatMap(visibleIn);
      case 'if':
        return [...statement.branches.map(({ body }) => body), statement.otherwise].flatMap(
          visibleIn,
        );
      case 'for':
        return [statement.setup, statement.body].flatMap(visibleIn);
      case 'foreach':
        return [statement.variable.name, ...visibleIn(statement.body)];
      case 'try': {
        const { body, handler, cleanup } = statement;
        const caught = handler && encloses(source, handler.body, offset) ? [handler.name] : [];
        return [...caught, ...[body, handler?.body, cleanup].flatMap(visibleIn)];
      }
      default:
        return [];
    }
  }
}
