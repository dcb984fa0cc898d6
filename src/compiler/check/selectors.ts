import type { Ordering, Relationship, ScalarType } from '../../model/index.ts';
import type { ObjectSymbol } from '../bind/symbols.ts';
import {
  type CheckedType,
  collectionOf,
  describeType,
  isNumber,
  objectType,
  types,
} from '../bind/types.ts';
import { didYouMean } from '../diagnostics/spelling.ts';
import type { Span } from '../source.ts';
import type { Call, Expression } from '../syntax/tree.ts';
import type { Value } from './typed-tree.ts';
import { type Checker, requireEffect, operation } from './checker.ts';
import { checkAs, convert, widerNumber } from './conversions.ts';
import { hintForSelector } from './misuse-hints.ts';
import { lookUpMember } from './names.ts';
import { isOrdered } from './operators.ts';
import { selectorForms, type Test } from './selector-forms.ts';
import { data, list, orEmpty, record, text, unknown, userSelector } from './values.ts';

interface SelectorScope {
  readonly checker: Checker;
  readonly object: ObjectSymbol;
  readonly watches: Set<string>;
}

interface Subject {
  readonly name: string;
  readonly type: ScalarType;
}

/** Gives the code that builds the model's `Selector`, and the members that it looks at. */
export function checkSelector(checker: Checker, object: ObjectSymbol, syntax: Expression) {
  const watches = new Set<string>();
  return { selector: selector({ checker, object, watches }, syntax), watches };
}

const node = (kind: string, fields: Record<string, Value>) =>
  record({ kind: text(kind), ...fields });
const not = (operand: Value) => node('not', { operand });
const allOf = (operands: Value[]) => node('and', { operands: list(operands) });

function refuse({ checker }: SelectorScope, span: Span, message: string, hint?: string): Value {
  checker.report(span, 'invalid-selector', message, hint);
  return unknown;
}

function selector(scope: SelectorScope, syntax: Expression): Value {
  if (syntax.kind === 'invalid') return unknown;
  const { name } = scope.object;
  if (syntax.kind !== 'call' || (syntax.owner && syntax.owner.text !== name)) {
    return refuse(
      scope,
      syntax,
      `Expected a selector of ${name}`,
      'such as equals(attribute, value)',
    );
  }
  const form = selectorForms.get(syntax.name.text);
  if (!form) {
    const hint =
      hintForSelector(syntax.name.text) ?? didYouMean(syntax.name.text, selectorForms.keys());
    return refuse(scope, syntax.name, `There is no selector "${syntax.name.text}"`, hint);
  }
  const given = syntax.arguments;
  if (given.some(({ kind }) => kind === 'invalid')) return unknown;
  if (
    form.parameters.includes('…') ? given.length === 0 : given.length !== form.parameters.length
  ) {
    const signature = `${syntax.name.text}(${form.parameters.join(', ')})`;
    scope.checker.report(syntax.name, 'argument-count', syntax.name.text, given.length, [
      signature,
    ]);
    return unknown;
  }
  const positive = positiveSelector(scope, form.test, syntax);
  return form.negated ? not(positive) : positive;
}

function positiveSelector(scope: SelectorScope, test: Test, syntax: Call): Value {
  const operands = () => syntax.arguments.map((operand) => selector(scope, operand));
  switch (test.kind) {
    case 'all':
    case 'and':
      return allOf(operands());
    case 'user':
      return ownObject(scope, syntax);
    case 'or':
      return node('or', { operands: list(operands()) });
    case 'diff':
      return allOf(
        operands().map((operand, position) => (position === 0 ? operand : not(operand))),
      );
    default:
      return memberSelector(scope, test, syntax);
  }
}

/** On any other object it could mean several things, and a wrong one would show others' data. */
function ownObject({ checker, object }: SelectorScope, syntax: Call): Value {
  if (object.role !== undefined) return userSelector(object.name);
  const form = `user() on ${object.name}`;
  checker.report(syntax, 'unknown-form', form, ['relationshipIn(relationship, Role:user())']);
  return operation('throwUnsupported', [text(form)], types.void);
}

function memberSelector(scope: SelectorScope, test: Test, syntax: Call): Value {
  const { checker, object, watches } = scope;
  const [first = syntax] = syntax.arguments;
  if (first.kind !== 'reference' || first.owner) {
    const hint = 'write its bare name, without quotes or a path';
    return refuse(scope, first, `Expected an attribute of ${object.name}`, hint);
  }
  const name = first.name.text;
  watches.add(name);
  if (name === '_id') return attributeSelector(scope, test, { name, type: types.uuid }, syntax);
  const member = lookUpMember(checker, object, first.name);
  if (member?.kind === 'attribute') return attributeSelector(scope, test, member.attribute, syntax);
  return member?.kind === 'relationship'
    ? relationshipSelector(scope, test, member.end, syntax)
    : unknown;
}

function attributeSelector(
  scope: SelectorScope,
  test: Test,
  subject: Subject,
  syntax: Call,
): Value {
  const { checker } = scope;
  const [, second = syntax, third = syntax] = syntax.arguments;
  const { type } = subject;
  const attribute = text(subject.name);
  const isPlain = type.kind !== 'blob' && type.kind !== 'json';
  const compare = (operator: '=' | Ordering, given: Expression) => {
    const value = checker.check(given);
    const common = comparisonType(type, value.type);
    const converted = convert(checker, value, common, given);
    return node('compare', {
      attribute,
      operator: text(operator),
      value: converted,
      type: data(common),
    });
  };

  if (test.kind === 'empty' || (isEquality(test) && second.kind === 'null')) {
    return node('empty', { attribute });
  }
  if (test.kind === 'compare' && (test.operator === '=' ? isPlain : isOrdered(type))) {
    return compare(test.operator, second);
  }
  if (test.kind === 'between' && isOrdered(type)) {
    return allOf([compare('>=', second), compare('<=', third)]);
  }
  if (test.kind === 'text' && (type.kind === 'string' || type.kind === 'enum')) {
    const value = checkAs(checker, second, types.string);
    return node('text', { attribute, position: text(test.position), value });
  }
  if (test.kind === 'in' && isPlain) {
    const values = checker.check(second);
    const element = values.type.kind === 'collection' ? values.type.element : type;
    const numbers = isNumber(type) && isNumber(element);
    const collection = orEmpty(
      convert(checker, values, collectionOf(numbers ? element : type), second),
    );
    const copy = operation('copyElements', [collection], collection.type);
    return node('in', { attribute, values: copy, type: data(numbers ? element : type) });
  }
  const message = `${syntax.name.text} does not apply to "${subject.name}", which is ${describeType(type)}`;
  return refuse(
    scope,
    syntax.name,
    message,
    test.kind === 'related' ? 'use equals or attributeIn' : undefined,
  );
}

/** Numbers are compared in the wider type, so that `lessThan(count, 2.5)` includes 2. */
function comparisonType(attribute: ScalarType, value: CheckedType): CheckedType {
  return isNumber(attribute) && isNumber(value) ? widerNumber(attribute, value) : attribute;
}

function isEquality(test: Test): boolean {
  return test.kind === 'compare' && test.operator === '=';
}

function relationshipSelector(
  scope: SelectorScope,
  test: Test,
  end: Relationship,
  syntax: Call,
): Value {
  const { checker } = scope;
  const [, second = syntax] = syntax.arguments;
  const related = (ids: Value) => node('related', { relationship: text(end.name), ids });
  if (scope.object.persistent && !end.stored) {
    const message = `"${end.name}" leads to an in-memory object, so a selector cannot follow it`;
    return refuse(scope, syntax, message);
  }
  if (test.kind === 'empty') return not(related(text('any')));
  if (test.kind !== 'related' && !isEquality(test)) {
    const message = `${syntax.name.text} does not apply to the relationship "${end.name}"`;
    return refuse(scope, syntax.name, message, 'use relationshipIn');
  }
  const target = objectType(end.target);
  const value = checker.check(second);
  if (value.type.kind !== 'collection' && value.type.kind !== 'rows') {
    const partner = convert(checker, value, target, second);
    return isEquality(test)
      ? operation('partnerIs', [text(end.name), partner], types.void)
      : related(operation('idsOfObject', [partner], types.void));
  }
  const collection = orEmpty(convert(checker, value, collectionOf(target), second));
  const need = requireEffect(checker, { effect: 'reads', object: end.target });
  return related(operation('idsOfCollection', [collection], types.void, need));
}
