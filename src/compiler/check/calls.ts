import { memberName, reportBuiltIns, unbuiltBuiltIns } from '../../model/index.ts';
import { findAnnotation } from '../bind/directives.ts';
import type { FunctionSymbol, ObjectSymbol } from '../bind/symbols.ts';
import {
  type CheckedType,
  collectionOf,
  describeType,
  isJson,
  objectIn,
  objectType,
  types,
} from '../bind/types.ts';
import type { Call, Expression, MethodCall, Name } from '../syntax/tree.ts';
import { checkBuiltInCall } from './built-in-calls.ts';
import type { Value } from './typed-tree.ts';
import { call, type Checker, operation, unitNamed } from './checker.ts';
import { checkAs } from './conversions.ts';
import { hintForCall, hintForFunction, hintForMember, hintForSelector } from './misuse-hints.ts';
import {
  findUnit,
  isOwner,
  mistakenOwner,
  reportDotForColon,
  reportUnknownOwner,
  lvalueOf,
} from './names.ts';
import type { Operand } from './operators.ts';
import { namesUnder, overloadsOf } from './overloads.ts';
import { checkReportCall } from './report-calls.ts';
import { selectorForms } from './selector-forms.ts';
import { checkSelector } from './selectors.ts';
import { shape, text, unknown } from './values.ts';

function operands(checker: Checker, given: readonly Expression[]): Operand[] {
  return given.map((span) => ({ value: checker.check(span), span }));
}

/** `Name:member(…)` looks at the object's built-ins, then the unit, then the name space. */
export function checkCall(checker: Checker, syntax: Call): Value {
  const { owner, name } = syntax;
  if (!name.text) return unknown;
  const object = owner && checker.symbols.objects.get(owner.text);
  const unitFunction = (
    owner ? unitNamed(checker, owner.text) : checker.function.home
  )?.functions.get(name.text);
  if (
    owner &&
    object &&
    isOnType(name.text) &&
    !(unitFunction && unmetRequirement(object, name.text))
  ) {
    checker.function.file.mention(owner, object);
    return checkTypeCall(checker, object, syntax);
  }
  if (unitFunction) {
    if (owner) findUnit(checker, owner);
    return checkUnitCall(checker, unitFunction, syntax);
  }
  const prefix = prefixOf(owner);
  const overloads = prefix === 'T:' ? [] : overloadsOf(prefix, name.text);
  if (overloads.length > 0) {
    const site = { name, overloads, operands: operands(checker, syntax.arguments) };
    return prefix + name.text in reportBuiltIns
      ? checkReportCall(checker, prefix + name.text, (each) => checkBuiltInCall(each, site))
      : checkBuiltInCall(checker, site);
  }
  if (unbuiltBuiltIns.includes(prefix + name.text)) {
    operands(checker, syntax.arguments);
    checker.report(name, 'not-built', prefix + name.text);
    return operation('throwUnsupported', [text(prefix + name.text)], types.unknown);
  }
  return reportUnknownFunction(checker, syntax);
}

/** The prefix that the functions of a name space have in the table of built-ins. */
function prefixOf(owner: Name | undefined): string {
  return owner?.text === 'Strings' ? 'String:' : `${owner?.text ?? ''}:`;
}

function functionsOf({ symbols }: Checker, owner: Name): string[] {
  return [
    ...(symbols.objects.has(owner.text)
      ? new Set([...namesUnder('T:'), ...selectorForms.keys()])
      : []),
    ...(symbols.units.get(owner.text)?.functions.keys() ?? []),
    ...namesUnder(prefixOf(owner)),
  ];
}

function reportUnknownFunction(checker: Checker, syntax: Call): Value {
  const { owner, name } = syntax;
  const { symbols, report, function: current } = checker;
  const isObject = !!owner && symbols.objects.has(owner.text);
  if (!owner) {
    report(
      name,
      'unknown-function',
      current.unit || 'This unit',
      name.text,
      current.home?.functions.keys() ?? [],
      hintForFunction(checker, name.text),
    );
  } else if (isOwner(checker, owner.text)) {
    const misuseHint =
      (isObject ? hintForSelector(name.text) : undefined) ??
      hintForCall(checker, owner.text, name.text);
    report(
      name,
      'unknown-function',
      owner.text,
      name.text,
      functionsOf(checker, owner),
      misuseHint,
    );
  } else {
    reportUnknownOwner(checker, owner, name);
  }
  // A selector's arguments name attributes, which would be reported as unknown variables.
  if (!isObject && !selectorForms.has(name.text)) operands(checker, syntax.arguments);
  return unknown;
}

function checkUnitCall(checker: Checker, callee: FunctionSymbol, syntax: Call): Value {
  const { name, arguments: given } = syntax;
  const { parameters } = callee;
  checker.function.file.mention(name, callee);
  if (findAnnotation(callee, 'Test') && !findAnnotation(checker.function, 'Test')) {
    checker.report(name, 'test-called', memberName(callee));
  }
  const fits = given.length === parameters.length;
  if (!fits && !callee.hasSyntaxErrors && given.every(({ kind }) => kind !== 'invalid')) {
    checker.report(name, 'argument-count', name.text, given.length, [functionSignature(callee)]);
  }
  const values = given.map((argument, position) =>
    checkAs(checker, argument, (fits && parameters[position]?.type) || types.unknown),
  );
  return call(checker, callee, values);
}

export function functionSignature({ returns, name, parameters }: FunctionSymbol): string {
  const list = parameters.map(
    (parameter) => `${describeType(parameter.type)} ${parameter.name.text}`,
  );
  return `${describeType(returns)} ${name}(${list.join(', ')})`;
}

function isOnType(name: string): boolean {
  return selectorForms.has(name) || overloadsOf('T:', name).length > 0;
}

export function unmetRequirement(object: ObjectSymbol, name: string) {
  if (name === 'user') return object.role === undefined ? 'a role' : undefined;
  if (name === 'new' || name.startsWith('fromCsv')) {
    return object.name === 'Identity' ? 'creatable' : undefined;
  }
  return object.persistent ? undefined : 'persistent';
}

function checkTypeCall(checker: Checker, object: ObjectSymbol, syntax: Call): Value {
  const { name } = syntax;
  const element = objectType(object.name);
  const need = unmetRequirement(object, name.text);
  if (need) checker.report(name, 'unsuitable-object', name.text, object.name, need);
  if (selectorForms.has(name.text) && name.text !== 'user') {
    const selection = checkSelector(checker, object, syntax);
    return { kind: 'select', object: object.name, ...selection, type: collectionOf(element) };
  }
  const result = checkBuiltInCall(checker, {
    name,
    overloads: overloadsOf('T:', name.text),
    operands: [{ value: shape(object.name), span: name }, ...operands(checker, syntax.arguments)],
    element,
  });
  if (name.text === 'delete') checker.linter.deletes(object.name, syntax);
  return name.text === 'new' && !object.persistent
    ? withCreateTriggers(checker, object, result)
    : result;
}

/** An in-memory object is never saved, so its create triggers run when it is made. */
function withCreateTriggers(checker: Checker, object: ObjectSymbol, value: Value): Value {
  const triggers = ['beforeCreate', 'afterCreate'].flatMap(
    (event) => object.triggers.get(event) ?? [],
  );
  if (triggers.length === 0) return value;
  const local = checker.locals.temporary(value.type);
  const steps = triggers.map((trigger) => call(checker, trigger, [lvalueOf(local)]));
  return { kind: 'prepare', local, value, steps, type: value.type };
}

/** The prefixes that the methods of a type have in the table of built-ins. */
export function methodPrefixes(type: CheckedType): string[] {
  if (type.kind === 'object') return ['object.', 'role.'];
  if (type.kind === 'collection') return objectIn(type) ? ['objects.', 'roles.'] : ['values.'];
  return isJson(type) ? ['json.'] : [];
}

export function checkMethodCall(checker: Checker, syntax: MethodCall): Value {
  const { name } = syntax;
  const owner = mistakenOwner(checker, syntax.receiver);
  if (owner && functionsOf(checker, owner).includes(name.text)) {
    reportDotForColon(checker, owner, name);
    return checkCall(checker, { ...syntax, kind: 'call', owner });
  }
  const receiver = checker.check(syntax.receiver);
  const { type } = receiver;
  const prefixes = methodPrefixes(type);
  const overloads = prefixes.flatMap((prefix) => overloadsOf(prefix, name.text));
  if (overloads.length === 0) {
    if (name.text !== 'select') operands(checker, syntax.arguments);
    return type.kind === 'unknown' ? receiver : reportUnknownMethod(checker, type, name);
  }

  const selected = name.text === 'select' && checker.symbols.objects.get(objectIn(type) ?? '');
  const given = selected
    ? syntax.arguments.map((span) => ({
        value: checkSelector(checker, selected, span).selector,
        span,
      }))
    : operands(checker, syntax.arguments);
  checker.linter.callsMethod(receiver, syntax, given[0]?.value);
  const result = checkBuiltInCall(checker, {
    name,
    overloads,
    operands: [{ value: receiver, span: syntax.receiver }, ...given],
    element: type.kind === 'collection' ? type.element : type.kind === 'object' ? type : undefined,
  });
  const adds = overloads.some(({ changes }) => changes === 'adds');
  if (adds && checker.symbols.objects.get(objectIn(type) ?? '')?.persistent)
    checker.summary.links.set(result, syntax);
  return result;
}

function reportUnknownMethod(checker: Checker, type: CheckedType, name: Name): Value {
  const known = methodPrefixes(type).flatMap(namesUnder);
  const hint = overloadsOf('String:', name.text).length > 0 && type.kind === 'string';
  if (hint) {
    checker.report(
      name,
      'not-helium',
      'methods on strings',
      `write "String:${name.text}(text, …)"`,
    );
  } else if (name.text) {
    checker.report(
      name,
      'unknown-function',
      describeType(type),
      name.text,
      known,
      hintForMember(type, name.text),
    );
  }
  return unknown;
}
