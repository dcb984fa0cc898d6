/** Chooses among the overloads of a member, as Java does, and calls the one chosen. */
import { findMembers } from '../library/index.ts';
import { fromNative, type Member, type Parameter, toNative } from '../library/member.ts';
import { convertValue } from '../objects.ts';
import type { Language } from '../syntax/tree.ts';
import { boxedType, type ClassName, isPrimitive, isSubtype, type JavaType } from '../types.ts';
import {
  type Evaluate,
  isAssignable,
  nonNull,
  toPrimitive,
  type Typed,
  unsupported,
} from './typed.ts';

export interface Call {
  readonly owner: ClassName | undefined;
  /** A static member has none. */
  readonly target?: Typed;
  readonly name: string;
  /** A field has none. */
  readonly args: readonly Typed[] | undefined;
  readonly offset: number;
}

type Phase = readonly [isVariadic: boolean, accepts: (from: JavaType, to: JavaType) => boolean];

/** Java tries without boxing, then with it, and only then methods that take any number of arguments. */
const javaPhases: readonly Phase[] = [
  [false, (from, to) => isAssignable(from, to, false)],
  [false, (from, to) => isAssignable(from, to, true)],
  [true, (from, to) => isAssignable(from, to, true)],
];

/** Groovy also passes a BigDecimal as a double, and a whole number as a BigDecimal. */
const groovyPhase: Phase = [
  false,
  (from, to) =>
    isAssignable(from, to, true) ||
    (from === 'BigDecimal' && boxedType(to) === 'Double') ||
    (to === 'BigDecimal' && ['Integer', 'Long'].includes(boxedType(from))),
];

export function call({ owner, target, name, args, offset }: Call, language: Language): Typed {
  const candidates = findMembers(owner, name).filter(
    ({ isStatic, parameters }) => (isStatic || target) && !parameters === !args,
  );
  const types = (args ?? []).map(({ type }) => type);
  for (const [isVariadic, accepts] of language === 'java'
    ? javaPhases
    : [...javaPhases, groovyPhase]) {
    const fitting = candidates.filter(
      (member) => member.isVariadic === isVariadic && takes(member, types, accepts),
    );
    const best = fitting.find((member) => fitting.every((other) => isAsSpecific(member, other)));
    const chosen = best ?? fitting[0];
    if (chosen) return invocation(chosen, target, args ?? []);
  }
  // The table holds only a part of each class, so Java may well have what it lacks.
  const start = name === 'new' ? `new ${owner ?? ''}` : owner ? `${owner}.${name}` : name;
  throw unsupported(args ? `${start}(${types.join(', ')})` : start, offset);
}

function parameterAt({ parameters = [] }: Member, at: number): Parameter {
  return parameters[at] ?? parameters.at(-1) ?? { type: 'Object', takesNull: true };
}

function takes(member: Member, types: readonly JavaType[], accepts: Phase[1]): boolean {
  const count = member.parameters?.length ?? 0;
  if (member.isVariadic ? types.length < count - 1 : types.length !== count) return false;
  return types.every((type, at) => accepts(type, parameterAt(member, at).type));
}

function isAsSpecific(member: Member, other: Member): boolean {
  return (member.parameters ?? []).every(({ type }, at) =>
    isAssignable(type, parameterAt(other, at).type, false),
  );
}

function argument(given: Typed, { type, takesNull }: Parameter): Evaluate<unknown> {
  const converted = isPrimitive(type) ? toPrimitive(given, type) : given;
  const evaluate = takesNull ? converted.evaluate : nonNull(converted);
  const unwrap = toNative(type);
  if (isPrimitive(type) || type === 'null' || isSubtype(boxedType(given.type), type)) {
    return (environment) => unwrap(evaluate(environment));
  }
  return (environment) => unwrap(convertValue(evaluate(environment), type));
}

function invocation(member: Member, target: Typed | undefined, args: readonly Typed[]): Typed {
  const { owner, name, parameters, result, implementation } = member;
  const inputs = args.map((given, at) => argument(given, parameterAt(member, at)));
  if (member.isVariadic) {
    const rest = inputs.splice((parameters?.length ?? 1) - 1);
    inputs.push((environment) => rest.map((input) => input(environment)));
  }
  if (target && owner && !member.isStatic) {
    inputs.unshift(argument(target, { type: owner, takesNull: false }));
  }
  const wrap = fromNative(result);
  return {
    type: result,
    isDynamic: true,
    label: `the result of ${name}`,
    isConstant: !parameters && member.isStatic && isPrimitive(result),
    evaluate: (environment) =>
      wrap(implementation(...inputs.map((input) => input(environment)), environment)),
  };
}
