import { type BuiltInParameter, type TypeWord, withoutOverload } from '../../model/index.ts';
import { patternProblem } from '../../pattern/index.ts';
import { attributesOf, findMember } from '../bind/symbols.ts';
import { describeType, objectIn, types } from '../bind/types.ts';
import type { Value } from './typed-tree.ts';
import { type Checker, requireEffect, operation, nullChecked } from './checker.ts';
import { commonType, convert } from './conversions.ts';
import type { Operand } from './operators.ts';
import {
  type BuiltInCall,
  type CallSite,
  candidatesOf,
  misfit,
  typeOf,
} from './overload-resolution.ts';
import { hasReceiver, type Overload, signatureOf } from './overloads.ts';
import { checkPortableCall } from './portable-calls.ts';
import { attachmentArgument } from './report-calls.ts';
import { translationArgument, typed } from './translation-arguments.ts';
import { checkTimeZones } from './sql.ts';
import { constant, list, literalText, orEmpty, text, unknown } from './values.ts';

export function checkBuiltInCall(checker: Checker, call: BuiltInCall): Value {
  const site = { checker, ...call };
  const candidates = candidatesOf(site);
  const [chosen] = candidates;
  const isGuess = chosen
    ? chosen.cost >= misfit && candidates.some(({ overload }) => overload.guessed)
    : call.overloads.every(({ guessed }) => guessed);
  if (isGuess) return unknownForm(site);
  if (!chosen) return reportArgumentCount(site);
  if (checker.portable) checkPortableCall(site, chosen);
  const { overload, targets } = chosen;
  const passed = call.operands.map((operand, position) =>
    checkArgument(site, overload, targets[position] as BuiltInParameter, operand),
  );
  const grouped = overload.parameters.map((parameter) => {
    const own = passed.filter((_, position) => targets[position] === parameter);
    return parameter.variadic ? list(own) : (own[0] ?? constant(null, types.null));
  });

  const isOnObjects = overload.parameters[0]?.type.startsWith('T') && call.element;
  const object = isOnObjects ? objectIn(call.element) : undefined;
  return {
    kind: 'built-in',
    key: overload.key,
    arguments: grouped,
    need: requireEffect(checker, { effect: overload.effect, object }),
    type:
      overload.returns === 'void' ? types.void : (typeOf(site, overload.returns) ?? types.unknown),
  };
}

/** Helium may give these arguments a meaning that is not known here, so the app must still compile. */
function unknownForm({ checker, name, overloads, operands }: CallSite): Value {
  if (operands.some(({ value }) => value.kind === 'unknown')) return unknown;
  const given = operands.map(({ value }) => describeType(value.type)).join(', ');
  const form = `${withoutOverload(overloads[0]?.key ?? name.text)}(${given})`;
  checker.report(name, 'unknown-form', form, overloads.map(signatureOf));
  return operation('throwUnsupported', [text(form)], types.unknown);
}

function reportArgumentCount({ checker, name, overloads, operands }: CallSite): Value {
  if (operands.some(({ value }) => value.kind === 'unknown')) return unknown;
  const given = operands.length - (overloads.some(hasReceiver) ? 1 : 0);
  checker.report(name, 'argument-count', name.text, given, overloads.map(signatureOf));
  return unknown;
}

function checkArgument(
  site: CallSite,
  overload: Overload,
  parameter: BuiltInParameter,
  operand: Operand,
): Value {
  const { checker, name } = site;
  const { span } = operand;
  const word = parameter.type;
  if (word === 'type' || word === 'selector') return operand.value;
  if (word === 'any' || word === 'comparable') return typed(anyValue(site, word, operand));

  const type = typeOf(site, word);
  const value = type
    ? convert(checker, operand.value, type, span)
    : objectArgument(site, word, operand);
  if (word === 'sql') {
    checker.linter.runsSql(value, span);
    const given = site.operands.slice(1).map((each) => each.value.type);
    checkTimeZones(checker, value, given, span);
  } else {
    checkLiteral(site, word, { value, span });
  }

  if (word.endsWith('[]')) return orEmpty(value, overload.changes === 'adds');
  const checked = parameter.nullable
    ? value
    : nullChecked(checker, value, span, `${name.text} cannot use it`);
  if (word === 'report' || word === 'attachment') return attachmentArgument(checker, checked, span);
  return word === 'key' ? translationArgument(checker, checked, span, parameter.nullable) : checked;
}

function anyValue(
  { checker, operands }: CallSite,
  word: TypeWord,
  { value, span }: Operand,
): Value {
  if (['void', 'rows', 'attachment'].includes(value.type.kind)) {
    checker.report(span, 'type-mismatch', describeType(value.type), 'a value');
    return unknown;
  }
  const [first, second] = operands;
  const common =
    word === 'comparable' && first && second
      ? commonType(first.value.type, second.value.type, checker.symbols)
      : undefined;
  if (!common) return value;
  const object = objectIn(common);
  if (
    object === undefined ||
    operands.slice(0, 2).some((each) => each.value.type.kind !== 'collection')
  )
    return convert(checker, value, common, span);
  // Two collections of objects are compared by their elements, which may have to be read.
  return operation(
    'copyElements',
    [orEmpty(value)],
    common,
    requireEffect(checker, { effect: 'reads', object }),
  );
}

function objectArgument(
  { checker, name }: CallSite,
  word: TypeWord,
  { value, span }: Operand,
): Value {
  const { type } = value;
  const object = objectIn(type);
  if (type.kind === 'unknown') return value;
  if (word === 'recipient' && object === undefined)
    return convert(checker, value, types.string, span);
  if (object === undefined || word.endsWith('[]') !== (type.kind === 'collection')) {
    const wanted = word.endsWith('[]') ? 'a collection of objects' : 'an object';
    checker.report(span, 'type-mismatch', describeType(type), wanted);
    return unknown;
  }
  const isUser = object === 'Identity' || checker.symbols.objects.get(object)?.role !== undefined;
  if (!word.startsWith('object') && !isUser) {
    checker.report(span, 'unsuitable-object', name.text, object, 'a role');
  }
  return value;
}

function checkLiteral(
  { checker, operands }: CallSite,
  word: TypeWord,
  { value, span }: Operand,
): void {
  const literal = literalText(value);
  if (literal === undefined) return;
  if (word === 'pattern') {
    const problem = patternProblem(literal);
    if (problem !== undefined) checker.report(span, 'invalid-pattern', problem);
  } else if (word === 'attribute' && literal !== '_id') {
    const owner = checker.symbols.objects.get(
      objectIn(operands[0]?.value.type ?? types.unknown) ?? '',
    );
    if (!owner) return;
    const member = findMember(owner, literal);
    if (member && member.kind !== 'relationship') {
      checker.function.file.mention({ start: span.start + 1, end: span.end - 1 }, member);
    } else {
      const known = attributesOf(owner).map((attribute) => attribute.name);
      checker.report(span, 'unknown-attribute', owner.name, literal, known);
    }
  }
}
