import {
  type AttributePath,
  type ChildRule,
  type FunctionRule,
  isToMany,
  memberName,
  type PathStep,
  type Type,
} from '../../model/index.ts';
import { findMember, type FunctionSymbol, memberNames, type UnitSymbol } from '../bind/symbols.ts';
import { type CheckedType, collectionOf, describeType, objectType, types } from '../bind/types.ts';
import type { Name } from '../syntax/tree.ts';
import { expectType, isAssignable } from './expected-types.ts';
import type { CheckedBinding, ViewScope } from './scope.ts';
import { childNamed, split, valueOf, type XmlElement } from './xml.ts';

export function resolveUnit(scope: ViewScope, name: Name): UnitSymbol | undefined {
  const { units } = scope.symbols;
  const unit = units.get(name.text);
  if (unit) scope.mention(name, unit);
  else scope.report(name, 'unknown-view-unit', name.text, units.keys());
  return unit;
}

/** Finds `name` or `Unit:name`. */
function resolveMember(
  scope: ViewScope,
  value: Name,
  kind: 'function' | 'variable',
  isBinding = false,
) {
  const membersOf = (unit: UnitSymbol) => (kind === 'function' ? unit.functions : unit.variables);
  const [first = value, second, third] = split(value, ':');
  if (third || !first.text || second?.text === '') {
    scope.report(value, 'invalid-value', `A ${kind}'s name`, value.text, 'name or Unit:name');
    return undefined;
  }
  const name = second ?? first;
  if (!second && !scope.unit) {
    const owner = [...scope.symbols.units.values()].find((unit) => membersOf(unit).has(name.text));
    scope.report(name, 'no-default-unit', name.text, owner?.name);
  }
  const unit = second ? resolveUnit(scope, first) : scope.unit;
  if (!unit || unit === 'unknown') return undefined;

  const member = membersOf(unit).get(name.text);
  const other = kind === 'function' ? 'variable' : 'function';
  const found = member ?? unit.functions.get(name.text) ?? unit.variables.get(name.text);
  if (!found) scope.report(name, `unknown-${kind}`, unit.name, name.text, membersOf(unit).keys());
  else if (!member)
    scope.report(
      name,
      isBinding ? 'misnamed-binding' : 'wrong-kind-of-member',
      name.text,
      other,
      kind,
    );
  if (found) scope.mention(name, found);
  return isBinding ? found : member;
}

function checkParameters(scope: ViewScope, name: Name, callee: FunctionSymbol, rule: FunctionRule) {
  const { takes, mayIgnore } = rule;
  const given = takes && (takes === 'item' ? scope.item : types[takes]);
  const [first, second] = callee.parameters;
  if (callee.hasSyntaxErrors || given?.kind === 'unknown') return;
  if (!first) {
    if (given && !mayIgnore)
      scope.report(name, 'unused-argument', memberName(callee), describeType(given));
    return;
  }
  if (given && !second && isAssignable(first.type, given, scope)) return;
  const none = 'no parameters';
  const wanted = given ? `one ${describeType(given)}${mayIgnore ? ` or ${none}` : ''}` : none;
  const found = callee.parameters.map(({ type }) => describeType(type)).join(', ');
  scope.report(name, 'view-function-signature', memberName(callee), wanted, found);
}

export function checkFunction(scope: ViewScope, name: Name, rule: FunctionRule): void {
  const callee = resolveMember(scope, name, 'function');
  if (callee?.kind !== 'function') return;
  scope.resolved.functions.set(name, callee);
  checkParameters(scope, name, callee, rule);
  if (rule.gives) expectType(scope, name, callee.returns, rule.gives);
}

/** Follows a dotted path from a value, which messages call `origin`. */
export function resolvePath(
  scope: ViewScope,
  path: Name,
  from: CheckedType,
  origin: string,
): AttributePath | undefined {
  const steps: PathStep[] = [];
  let type: Type | undefined;
  for (const piece of split(path, '.')) {
    const { text: name } = piece;
    const current: CheckedType = type ?? from;
    const owner = current.kind === 'object' ? scope.symbols.objects.get(current.name) : undefined;
    if (!owner) {
      if (current.kind === 'unknown') return undefined;
      scope.report(
        piece,
        'invalid-path',
        steps.at(-1)?.name ?? origin,
        describeType(current),
        name,
      );
      return undefined;
    }
    const object = owner.name;
    const member = findMember(owner, name);
    if (member) scope.mention(piece, member);
    if (name === '_id') {
      steps.push({ kind: 'id', object, name });
      type = types.uuid;
    } else if (member?.kind === 'attribute') {
      steps.push({ kind: 'attribute', object, name, attribute: member.attribute });
      type = member.attribute.type;
      if (member.restricted) scope.resolved.restricted.set(path, `${object}.${name}`);
    } else if (member?.kind === 'relationship') {
      steps.push({ kind: 'relationship', object, name, relationship: member.end });
      const target = objectType(member.end.target);
      type = isToMany(member.end) ? collectionOf(target) : target;
    } else {
      if (!member) scope.report(piece, 'unknown-attribute', object, name, memberNames(owner));
      return undefined;
    }
  }
  return type && { steps, type };
}

/** Checks an element with a `variable` or a `function`, and gives its type if that can be used. */
export function checkBinding(scope: ViewScope, element: XmlElement, rule: ChildRule): CheckedType {
  const [variable, getter] = [valueOf(element, 'variable'), valueOf(element, 'function')];
  const name = variable ?? getter;
  if (!name) {
    const { text } = element.name;
    // A widget cannot do without its source, and must not be shown without its condition.
    if (text === 'collectionSource' || text === 'visible')
      scope.report(element.name, 'incomplete-element', text, 'a variable or a function');
    else
      scope.report(
        element.name,
        'ineffective-element',
        `This <${text}> names no variable or function, and is ignored`,
      );
    return types.unknown;
  }
  if (variable && getter) {
    scope.report(getter, 'ineffective-element', 'The variable is used, and this function is not');
  }
  const root = resolveMember(scope, name, variable ? 'variable' : 'function', true);
  if (!root) return types.unknown;
  if (root.kind === 'function') checkParameters(scope, name, root, { kind: 'function' });

  const start = root.kind === 'function' ? root.returns : root.type;
  const attribute = childNamed(element, 'attribute');
  const path = attribute && valueOf(attribute, 'name');
  const reading = attribute
    ? path && resolvePath(scope, path, start, name.text)
    : { steps: [], type: start };
  if (!reading) return types.unknown;

  const binding = { root, ...reading };
  scope.resolved.bindings.set(element, binding);
  const usable = expectType(scope, path ?? name, binding.type, rule.gives ?? 'anything');
  if (usable && rule.written && isReadOnly(binding)) {
    const message = `"${(path ?? name).text}" can be shown, but cannot be set`;
    scope.report(path ?? name, 'ineffective-element', message, 'bind a variable or its attribute');
  }
  return usable ? binding.type : types.unknown;
}

function isReadOnly({ root, steps }: CheckedBinding): boolean {
  const last = steps.at(-1);
  if (!last) return root.kind === 'function';
  return last.kind === 'id' || (last.kind === 'attribute' && last.attribute.origin === 'identity');
}
