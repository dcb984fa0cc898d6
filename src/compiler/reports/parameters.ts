/** Resolves the `searchType`, `searchSource` and `searchDestination` of a report's parameter. */
import type { AttributePath } from '../../model/index.ts';
import {
  attributesOf,
  type FileScope,
  type FunctionSymbol,
  type Symbols,
} from '../bind/symbols.ts';
import { describeType, objectIn } from '../bind/types.ts';
import { didYouMean } from '../diagnostics/spelling.ts';
import type { Name } from '../syntax/tree.ts';
import { split } from '../views/xml.ts';
import type { ParameterSyntax } from './parse.ts';

export interface CheckedParameter extends ParameterSyntax {
  readonly choice?: {
    readonly object: string;
    readonly shown: AttributePath;
    readonly source: FunctionSymbol | undefined;
  };
  readonly setter: FunctionSymbol | undefined;
}

interface Scope extends Pick<FileScope, 'report' | 'mention'> {
  readonly symbols: Symbols;
}

export function checkParameter(scope: Scope, syntax: ParameterSyntax): CheckedParameter {
  const { type, searchType, searchSource, searchDestination } = syntax;
  const setter = searchDestination && findSetter(scope, searchDestination, type);
  const search = searchType ?? searchSource;
  if (search && type !== 'uuid')
    scope.report(search, 'doubtful-report', 'This is ignored: only a uuid is chosen from a list');
  return { ...syntax, setter, choice: type === 'uuid' ? choiceOf(scope, syntax) : undefined };
}

function findFunction({ symbols, report, mention }: Scope, name: Name): FunctionSymbol | undefined {
  const [unitName, functionName, more] = split(name, ':');
  const unit = symbols.units.get(unitName?.text.trim() ?? '');
  const found = more ? undefined : unit?.functions.get(functionName?.text.trim() ?? '');
  if (unit && unitName) mention(unitName, unit);
  if (found && functionName) mention(functionName, found);
  else {
    const known = symbols.functions.map((each) => `${each.unit}:${each.name}`);
    const hint = didYouMean(name.text, known) ?? 'name it as Unit:function';
    report(name, 'broken-report', `There is no function "${name.text}"`, hint);
  }
  return found;
}

function findSetter(scope: Scope, name: Name, type: ParameterSyntax['type']) {
  const setter = findFunction(scope, name);
  const wanted = type === 'boolean' ? 'bool' : type;
  const [first, second] = setter?.parameters ?? [];
  if (!setter || (first?.type.kind === wanted && !second)) return setter;
  scope.report(name, 'broken-report', `${name.text} must take one ${wanted}, and nothing else`);
  return undefined;
}

function choiceOf(scope: Scope, syntax: ParameterSyntax): CheckedParameter['choice'] {
  const { searchType, searchSource } = syntax;
  const source = searchSource && findFunction(scope, searchSource);
  const listed = source?.returns.kind === 'collection' ? objectIn(source.returns) : undefined;
  const shown = searchType ? shownAttribute(scope, searchType) : firstText(scope, listed);
  const object = shown?.steps[0]?.object ?? listed;
  if (source && (listed === undefined || listed !== object || source.parameters.length > 0)) {
    const wanted = object === undefined ? 'a collection of objects' : `${object}[]`;
    const message = `${searchSource.text} must take no parameters, and return ${wanted}`;
    scope.report(
      searchSource,
      'broken-report',
      message,
      `it returns ${describeType(source.returns)}`,
    );
  } else if (
    searchType &&
    object &&
    !searchSource &&
    !scope.symbols.objects.get(object)?.persistent
  ) {
    const message = `${object} is not persistent, so there is nothing to choose from`;
    scope.report(searchType, 'broken-report', message, 'give the parameter a "searchSource"');
  } else if (shown && object !== undefined) return { object, shown, source };
  return undefined;
}

/** `Shop.name` */
function shownAttribute(
  { symbols, report, mention }: Scope,
  name: Name,
): AttributePath | undefined {
  const [objectName, attributeName, more] = split(name, '.');
  const object = symbols.objects.get(objectName?.text.trim() ?? '');
  const member = more ? undefined : object?.members.get(attributeName?.text.trim() ?? '');
  if (object && objectName) mention(objectName, object);
  if (object && attributeName && member?.kind === 'attribute') {
    mention(attributeName, member);
    const { attribute } = member;
    const step = { kind: 'attribute', object: object.name, name: member.name, attribute } as const;
    return { steps: [step], type: attribute.type };
  }
  const known = [...symbols.objects.values()].flatMap((each) =>
    attributesOf(each).map((attribute) => `${each.name}.${attribute.name}`),
  );
  const hint = didYouMean(name.text, known) ?? 'name it as Object.attribute';
  report(name, 'broken-report', `There is no attribute "${name.text}"`, hint);
  return undefined;
}

/** What a list shows of an object when no `searchType` says. */
function firstText({ symbols }: Scope, object: string | undefined): AttributePath | undefined {
  const symbol = symbols.objects.get(object ?? '');
  if (!symbol) return undefined;
  const attribute = attributesOf(symbol)
    .map((member) => member.attribute)
    .find(({ type, origin }) => type.kind === 'string' && origin !== 'identity');
  const { name: owner } = symbol;
  return attribute
    ? {
        steps: [{ kind: 'attribute', object: owner, name: attribute.name, attribute }],
        type: attribute.type,
      }
    : { steps: [{ kind: 'id', object: owner, name: '_id' }], type: { kind: 'uuid' } };
}
