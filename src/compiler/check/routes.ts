import type { HttpMethod, Route } from '../../model/index.ts';
import { stringArguments } from '../bind/directives.ts';
import { findMember, type FunctionSymbol, memberNames, type Symbols } from '../bind/symbols.ts';
import { type CheckedType, describeType, isJson, isScalar, objectIn } from '../bind/types.ts';
import { didYouMean } from '../diagnostics/spelling.ts';
import type { Directive } from '../syntax/tree.ts';

export function checkRoute(
  symbol: FunctionSymbol,
  annotation: Directive,
  method: HttpMethod,
  symbols: Symbols,
): Route | undefined {
  const [written] =
    stringArguments(annotation, 1, `@${method}("v1/things/{id}")`, symbol.file) ?? [];
  if (written === undefined) return undefined;
  const path = written
    .split('/')
    .filter((segment) => segment !== '')
    .map((segment) =>
      /^\{\w+\}$/.test(segment) ? { parameter: segment.slice(1, -1) } : { literal: segment },
    );
  const inPath = checkPath(symbol, annotation, path);
  return {
    kind: 'route',
    method,
    path,
    sources: parameterSources(symbol, method, inPath),
    expand: responsePaths(symbol, 'ResponseExpand', symbols),
    exclude: responsePaths(symbol, 'ResponseExclude', symbols),
  };
}

/** Routes that differ only in the names of their parameters are one route. */
export function routeName({ method, path }: Route): string {
  return `${method} ${path.map((segment) => ('literal' in segment ? segment.literal : '{…}')).join('/')}`;
}

function checkPath(
  symbol: FunctionSymbol,
  annotation: Directive,
  path: Route['path'],
): Set<string> {
  const names = symbol.parameters.map(({ name }) => name.text);
  const refuse = (message: string, hint?: string) =>
    symbol.file.report(annotation.arguments[0] ?? annotation, 'invalid-route', message, hint);
  const inPath = new Set<string>();
  for (const segment of path) {
    if ('literal' in segment) {
      if (!/[{}?#]/.test(segment.literal)) continue;
      refuse(
        `"${segment.literal}" is not a valid part of a path`,
        'a parameter fills a whole part, as in "things/{id}", and query parameters are not listed',
      );
      continue;
    }
    const { parameter } = segment;
    if (inPath.has(parameter)) refuse(`{${parameter}} is in the path twice`);
    else if (!names.includes(parameter) && !symbol.hasSyntaxErrors) {
      refuse(`${symbol.name} has no parameter "${parameter}"`, didYouMean(parameter, names));
    }
    inPath.add(parameter);
  }
  return inPath;
}

function parameterSources(symbol: FunctionSymbol, method: HttpMethod, inPath: Set<string>) {
  let hasBody = false;
  return symbol.parameters.map(({ name, type }) => {
    const refuse = (message: string, hint?: string) =>
      symbol.file.report(name, 'invalid-route', message, hint);
    if (isText(type) || type.kind === 'unknown') return inPath.has(name.text) ? 'path' : 'query';
    if (inPath.has(name.text)) {
      refuse(`A path cannot hold a value of type ${describeType(type)}`);
    } else if (!isJson(type) && objectIn(type) === undefined) {
      refuse(
        `A request cannot carry a value of type ${describeType(type)}`,
        'put it in an object, or use json',
      );
    } else if (method === 'GET' || method === 'DELETE') {
      refuse(`A ${method} request has no body to fill "${name.text}"`, 'use @POST or @PUT');
    } else if (hasBody) {
      refuse('A request has only one body', 'put these parameters in one object');
    }
    hasBody = true;
    return 'body';
  });
}

function isText(type: CheckedType): boolean {
  return isScalar(type) && type.kind !== 'blob' && !isJson(type);
}

function responsePaths(symbol: FunctionSymbol, name: string, symbols: Symbols): string[] {
  return symbol.annotations.flatMap((annotation) => {
    if (annotation.name.text !== name) return [];
    const paths =
      stringArguments(annotation, 'one or more', `@${name}("relationship.member")`, symbol.file) ??
      [];
    for (const [position, path] of paths.entries())
      checkResponsePath(symbol, annotation, position, path.split('.'), symbols);
    return paths;
  });
}

function checkResponsePath(
  { returns, file }: FunctionSymbol,
  annotation: Directive,
  argument: number,
  parts: readonly string[],
  { objects }: Symbols,
): void {
  const span = annotation.arguments[argument] ?? annotation;
  let owner = objects.get(objectIn(returns) ?? '');
  let start = span.start + 1;
  for (const [position, part] of parts.entries()) {
    if (!owner) return;
    const mayBeAttribute =
      annotation.name.text === 'ResponseExclude' && position === parts.length - 1;
    const member = findMember(owner, part);
    if (member) file.mention({ start, end: start + part.length }, member);
    start += part.length + 1;
    if (member?.kind === 'relationship') {
      owner = objects.get(member.end.target);
    } else {
      if (mayBeAttribute && (member ?? part === '_id')) return;
      const what = mayBeAttribute ? 'attribute' : 'relationship';
      file.report(span, 'unknown-response-path', what, owner.name, part, memberNames(owner));
      return;
    }
  }
}
