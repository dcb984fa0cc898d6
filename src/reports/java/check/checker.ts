/** Gives each node of an expression its type and its closure. */
import type { Environment } from '../environment.ts';
import { JavaException, limits } from '../errors.ts';
import { findMembers } from '../library/index.ts';
import { convertValue } from '../objects.ts';
import { tooDeep } from '../syntax/parser.ts';
import type { Language, Node, Reference } from '../syntax/tree.ts';
import {
  boxedType,
  type ClassName,
  isClass,
  isPrimitive,
  isSubtype,
  javaType,
  type JavaType,
} from '../types.ts';
import { classOf } from '../values.ts';
import { call } from './calls.ts';
import { groovyBinary, groovyCast, groovyChoice, groovyUnary, isTruthy } from './groovy.ts';
import { binary, cast, comparesIdentity, condition, conditionalType, unary } from './operators.ts';
import { type Evaluate, toPrimitive, type Typed, unsupported, wrong } from './typed.ts';

export interface Scope {
  /** It is Java unless given. */
  readonly language?: Language;
  /** The class of a field, a parameter or a variable. There is none if it is not declared. */
  typeOf(reference: Reference): ClassName | undefined;
}

/** A place where the expression runs, but may give another result than it does in Java. */
export interface Caution {
  readonly message: string;
  readonly offset: number;
}

type NodeOf<Kind> = Node & { readonly kind: Kind };

const nothing = () => null;
const noEnvironment: Environment = {
  locale: 'en',
  timeZone: 'UTC',
  field: nothing,
  parameter: nothing,
  variable: nothing,
};

export class Checker {
  readonly references: Reference[] = [];
  readonly cautions: Caution[] = [];
  private readonly language: Language;
  private depth = 0;

  constructor(private readonly scope: Scope) {
    this.language = scope.language ?? 'java';
  }

  check(node: Node): Typed {
    if (++this.depth > limits.nesting) throw tooDeep(node.offset);
    const typed = this.checkKind(node);
    this.depth--;
    return typed;
  }

  private checkKind(node: Node): Typed {
    const { offset } = node;
    const isJava = this.language === 'java';
    switch (node.kind) {
      case 'literal':
        return { type: node.type, evaluate: () => node.value, isConstant: node.value !== null };
      case 'reference':
        return this.reference(node.reference);
      case 'name':
        throw unsupported(`the name ${node.name}`, offset);
      case 'member':
        return this.member(node);
      case 'new': {
        const owner = classNamed(node.className, offset);
        const args = node.args.map((each) => this.check(each));
        return call({ owner, name: 'new', args, offset }, this.language);
      }
      case 'cast': {
        const { className } = node;
        const type = isPrimitive(className) ? className : classNamed(className, offset);
        const operand = this.check(node.operand);
        return derived((isJava ? cast : groovyCast)(type, operand, offset), operand);
      }
      case 'instanceof': {
        const { evaluate } = this.check(node.operand);
        const type = classNamed(node.className, offset);
        return {
          type: 'boolean',
          evaluate(environment) {
            const value = evaluate(environment);
            return value !== null && isSubtype(classOf(value), type);
          },
        };
      }
      case 'unary': {
        const operand = this.check(node.operand);
        return derived((isJava ? unary : groovyUnary)(node.operator, operand, offset), operand);
      }
      case 'binary': {
        const [left, right] = [this.check(node.left), this.check(node.right)];
        if (!isJava) return groovyBinary(node.operator, left, right, offset);
        const typed = derived(binary(node.operator, left, right, offset), left, right);
        const isExact = [left, right].some(({ type }) => type === 'null' || type === 'Boolean');
        if (comparesIdentity(node.operator, left, right) && !isExact && !typed.isConstant) {
          const message = `${node.operator} compares values here, but in Java it asks whether these are one object. Use equals`;
          this.cautions.push({ message, offset });
        }
        return typed;
      }
      case 'conditional':
        return this.conditional(
          this.check(node.test),
          this.check(node.yes),
          this.check(node.no),
          offset,
        );
    }
  }

  private reference(reference: Reference): Typed {
    const { kind, name, offset } = reference;
    this.references.push(reference);
    const label = `$${kind.charAt(0).toUpperCase()}{${name}}`;
    if (kind === 'resource') {
      return {
        type: 'String',
        label,
        evaluate: (environment) => environment.resource?.(name) ?? null,
      };
    }
    const type = this.scope.typeOf(reference);
    if (!type) throw wrong(`the report has no ${kind} named "${name}"`, offset);
    return { type, label, evaluate: (environment) => convertValue(environment[kind](name), type) };
  }

  private conditional(test: Typed, yes: Typed, no: Typed, offset: number): Typed {
    if (this.language === 'groovy') {
      return groovyChoice(yes, no, (environment) =>
        (isTruthy(test.evaluate(environment)) ? yes : no).evaluate(environment),
      );
    }
    const holds = condition(test, offset);
    const type = conditionalType(yes, no, constantOf);
    const branch = (typed: Typed) =>
      (isPrimitive(type) ? toPrimitive(typed, type) : typed).evaluate;
    const [a, b] = [branch(yes), branch(no)];
    const evaluate: Evaluate = (environment) => (holds(environment) ? a : b)(environment);
    return derived({ type, evaluate }, test, yes, no);
  }

  private member(node: NodeOf<'member'>): Typed {
    const { name, offset } = node;
    const path = node.target && dottedName(node.target);
    if (!node.target || (path !== undefined && !startsWithClass(path))) {
      const owner = path === undefined ? undefined : classNamed(path, startOf(node));
      const args = node.args?.map((each) => this.check(each));
      return call({ owner, name, args, offset }, this.language);
    }
    const target = this.check(node.target);
    const args = node.args?.map((each) => this.check(each));
    const owner = this.language === 'java' ? target.type : boxedType(target.type);
    if (!isClass(owner)) throw wrong(`${owner} has no methods or fields`, offset);
    const getter = `get${name.charAt(0).toUpperCase()}${name.slice(1)}`;
    const isProperty = this.language === 'groovy' && !args && findMembers(owner, getter).length > 0;
    const invoke = (on: Typed) =>
      call(
        {
          owner,
          target: on,
          offset,
          ...(isProperty ? { name: getter, args: [] } : { name, args }),
        },
        this.language,
      );
    return node.isNullSafe ? nullSafe(target, invoke) : invoke(target);
  }
}

/** Groovy's `?.`, which evaluates its target once. */
function nullSafe(target: Typed, invoke: (on: Typed) => Typed): Typed {
  let value: ReturnType<Evaluate> = null;
  const { type, evaluate } = invoke({ type: target.type, evaluate: () => value });
  return {
    type: boxedType(type),
    evaluate: (environment) =>
      (value = target.evaluate(environment)) === null ? null : evaluate(environment),
  };
}

function derived(typed: Typed, ...operands: Typed[]): Typed {
  const mayBeConstant = (type: JavaType) => isPrimitive(type) || type === 'String';
  const isConstant = mayBeConstant(typed.type) && operands.every((each) => each.isConstant);
  return { ...typed, isConstant };
}

function constantOf({ isConstant, evaluate }: Typed): unknown {
  try {
    return isConstant ? evaluate(noEnvironment) : undefined;
  } catch (error) {
    if (error instanceof JavaException) return undefined;
    throw error;
  }
}

function classNamed(name: string, offset: number): ClassName {
  const type = javaType(name);
  if (!type) throw unsupported(`the class ${name}`, offset);
  return type;
}

/** The text of `java.math.BigDecimal.ZERO`, where the node is nothing but names and dots. */
function dottedName(start: Node): string | undefined {
  const names: string[] = [];
  let node = start;
  for (; node.kind === 'member' && node.target && !node.args; node = node.target)
    names.push(node.name);
  return node.kind === 'name' ? [node.name, ...names.reverse()].join('.') : undefined;
}

/** Whether a class is named before the last dot, which makes the whole a static field. */
function startsWithClass(path: string): boolean {
  const names = path.split('.', 8);
  return names.some((_, at) => javaType(names.slice(0, at).join('.')) !== undefined);
}

function startOf(node: Node): number {
  while (node.kind === 'member' && node.target) node = node.target;
  return node.offset;
}
