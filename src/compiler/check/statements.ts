import { memberName } from '../../model/index.ts';
import { collectionOf, describeType, isDeclarable, objectIn, types } from '../bind/types.ts';
import { lineOf, type Span } from '../source.ts';
import type { Declaration, Expression, For, Foreach, Statement, Try } from '../syntax/tree.ts';
import { assign, checkIncrement, checkTarget } from './assignments.ts';
import type { Step, Value } from './typed-tree.ts';
import { type Checker, requireEffect, operation } from './checker.ts';
import { checkAs, convert } from './conversions.ts';
import { lvalueOf } from './names.ts';
import { checkPortableStatement } from './portable-calls.ts';
import { orEmpty } from './values.ts';

function lineAt(checker: Checker, { start }: Span): number {
  return lineOf(checker.function.file.source, start);
}

/** Checks a statement in a scope of its own. */
export function checkBody(checker: Checker, body: Statement | undefined): Step[] {
  const statements = body?.kind === 'block' ? body.statements : body ? [body] : [];
  const check = () => statements.flatMap((each) => checkStatement(checker, each));
  return checker.locals.inBlock(() => checker.knownStrings.inBranch(check));
}

function checkStatement(checker: Checker, syntax: Statement): Step | Step[] {
  const line = lineAt(checker, syntax);
  switch (syntax.kind) {
    case 'block':
      return checkBody(checker, syntax);
    case 'declaration':
      return checkDeclaration(checker, syntax, line);
    case 'assignment': {
      const target = checkTarget(checker, syntax.target);
      const value = checkAs(checker, syntax.value, target?.type ?? types.unknown);
      return target ? assign(checker, target, value, syntax, line) : [];
    }
    case 'increment':
      return checkIncrement(checker, syntax, line);
    case 'evaluate':
      return { kind: 'evaluate', value: checkEvaluated(checker, syntax.expression), line };
    case 'return':
      return checkReturn(checker, syntax.value, line);
    case 'throw':
      return { kind: 'throw', value: checkThrown(checker, syntax.value), line };
    case 'if': {
      const branches = syntax.branches.map(({ condition, body }) => ({
        line: lineAt(checker, condition),
        condition: checkAs(checker, condition, types.bool),
        body: checkBody(checker, body),
      }));
      return { kind: 'if', branches, otherwise: checkBody(checker, syntax.otherwise), line };
    }
    case 'for':
      return checker.locals.inBlock(() => checkFor(checker, syntax, line));
    case 'foreach':
      return checker.locals.inBlock(() => checkForeach(checker, syntax, line));
    case 'try':
      return checkTry(checker, syntax, line);
  }
}

function checkDeclaration(checker: Checker, syntax: Declaration, line: number): Step {
  const { name, type } = syntax.variable;
  const local = checker.locals.at(name, type);
  const value = syntax.value && checkAs(checker, syntax.value, local.type);
  checker.locals.enter(name, local);
  return value
    ? assign(checker, lvalueOf(local), value, syntax, line)
    : { kind: 'declare', local, line };
}

function checkEvaluated(checker: Checker, syntax: Expression): Value {
  const value = checker.check(syntax);
  if (checker.portable) checkPortableStatement(checker, value, syntax);
  return value;
}

function checkReturn(checker: Checker, syntax: Expression | undefined, line: number): Step[] {
  const { returns } = checker.function;
  const bare = { kind: 'return', value: undefined, line } as const;
  if (!syntax) return [bare];
  if (returns.kind !== 'void') return [{ ...bare, value: checkAs(checker, syntax, returns) }];
  const value = checker.check(syntax);
  if (!['null', 'void', 'unknown'].includes(value.type.kind)) {
    checker.report(syntax, 'void-returns-value', memberName(checker.function));
  }
  return [{ kind: 'evaluate', value, line }, bare];
}

function checkThrown(checker: Checker, syntax: Expression): Value {
  const value = checker.check(syntax);
  const thrown =
    value.type.kind === 'exception' ? value : convert(checker, value, types.string, syntax);
  return operation('exception', [thrown], types.exception);
}

function checkFor(checker: Checker, syntax: For, line: number): Step[] {
  const optional = (part: Statement | undefined) =>
    part ? [checkStatement(checker, part)].flat() : [];
  const setup = optional(syntax.setup);
  checker.summary.loops = true;
  return checker.knownStrings.inLoop(() => {
    const condition = syntax.condition && checkAs(checker, syntax.condition, types.bool);
    const advance = checker.knownStrings.inBranch(() => optional(syntax.step));
    const body = checker.linter.inLoop(advance, () => checkBody(checker, syntax.body));
    return [...setup, { kind: 'loop', condition, body, advance, line }];
  });
}

function checkForeach(checker: Checker, syntax: Foreach, line: number): Step {
  const { locals } = checker;
  const { name, type } = syntax.variable;
  const local = locals.at(name, type);
  let source = checker.check(syntax.collection);
  if (
    source.type.kind !== 'collection' &&
    isDeclarable(local.type) &&
    local.type.kind !== 'collection'
  ) {
    source = convert(checker, source, collectionOf(local.type), syntax.collection);
  } else if (source.type.kind !== 'collection' && local.type.kind !== 'unknown') {
    checker.report(type, 'type-mismatch', describeType(local.type), 'the type of one element');
  }
  const object = objectIn(source.type);
  const need =
    object === undefined ? undefined : requireEffect(checker, { effect: 'reads', object });
  const collection = operation('copyElements', [orEmpty(source)], source.type, need);

  const element = locals.temporary(
    source.type.kind === 'collection' ? source.type.element : types.unknown,
  );
  const value = convert(checker, lvalueOf(element), local.type, syntax.collection);
  locals.enter(name, local);
  checker.summary.loops = true;
  const body = [
    assign(checker, lvalueOf(local), value, name, line),
    ...checker.knownStrings.inLoop(() => checkBody(checker, syntax.body)),
  ];
  return { kind: 'each', local: element, collection, body, line };
}

function checkTry(checker: Checker, syntax: Try, line: number): Step[] {
  const { body, handler, cleanup, start } = syntax;
  const { locals } = checker;
  if (!handler && !cleanup && !checker.function.hasSyntaxErrors)
    checker.report({ start, end: body.start }, 'bare-try');
  let steps = checkBody(checker, body);
  if (handler) {
    const local = locals.at(handler.name, undefined);
    const handling = locals.inBlock(() => {
      locals.enter(handler.name, local);
      return checkBody(checker, handler.body);
    });
    steps = [{ kind: 'catch', body: steps, local, handler: handling, line }];
  }
  return cleanup
    ? [{ kind: 'finally', body: steps, cleanup: checkBody(checker, cleanup), line }]
    : steps;
}

/** Whether control can run off the end of the steps. */
export function canComplete(steps: readonly Step[]): boolean {
  return steps.every((step) => {
    switch (step.kind) {
      case 'return':
      case 'throw':
        return false;
      case 'if':
        return canComplete(step.otherwise) || step.branches.some(({ body }) => canComplete(body));
      case 'loop':
        return (
          !!step.condition && !(step.condition.kind === 'constant' && step.condition.value === true)
        );
      case 'catch':
        return canComplete(step.body) || canComplete(step.handler);
      case 'finally':
        return canComplete(step.body) && canComplete(step.cleanup);
      default:
        return true;
    }
  });
}
