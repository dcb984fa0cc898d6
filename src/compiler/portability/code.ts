/** The statements and expressions that Helium's grammar refuses. */
import { selectorForms } from '../check/selector-forms.ts';
import type { Call, Expression, For, MethodCall, Statement } from '../syntax/tree.ts';
import { checkName, checkVariable, type Refusals } from './names.ts';

export function checkBody(refusals: Refusals, body: Statement | undefined): void {
  if (!body) return;
  const { start } = body;
  if (body.kind === 'block' && refusals.textOf({ start, end: start + 1 }) === '{') {
    for (const statement of body.statements) checkStatement(refusals, statement);
    return;
  }
  refusals.refuse(body, 'body without braces');
  if (body.kind !== 'block') checkStatement(refusals, body);
}

function checkStatement(refusals: Refusals, statement: Statement | undefined): void {
  switch (statement?.kind) {
    case undefined:
      return;
    case 'block':
      refusals.refuse({ ...statement, end: statement.start + 1 }, 'block or empty statement');
      for (const each of statement.statements) checkStatement(refusals, each);
      return;
    case 'declaration':
      checkVariable(refusals, statement.variable);
      checkAll(refusals, statement.value);
      return;
    case 'assignment':
      checkAll(refusals, statement.target, statement.value);
      return;
    case 'increment':
      checkAll(refusals, statement);
      return;
    case 'evaluate':
      checkAll(refusals, statement.expression);
      return;
    case 'return':
    case 'throw':
      checkAll(refusals, statement.value);
      return;
    case 'if':
      for (const { condition, body } of statement.branches) {
        checkAll(refusals, condition);
        checkBody(refusals, body);
      }
      checkBody(refusals, statement.otherwise);
      return;
    case 'for':
      checkFor(refusals, statement);
      return;
    case 'foreach':
      checkVariable(refusals, statement.variable);
      checkAll(refusals, statement.collection);
      checkBody(refusals, statement.body);
      return;
    case 'try':
      if (statement.handler) checkName(refusals, statement.handler.name);
      for (const body of [statement.body, statement.handler?.body, statement.cleanup])
        checkBody(refusals, body);
  }
}

function checkFor(refusals: Refusals, { setup, condition, step, body }: For): void {
  if (setup?.kind === 'declaration' && !setup.value) refusals.refuse(setup, 'start of a loop');
  if (condition && !isOneComparison(condition)) refusals.refuse(condition, 'loop condition');
  checkStatement(refusals, setup);
  checkAll(refusals, condition);
  checkStatement(refusals, step);
  checkBody(refusals, body);
}

/** The tree has no node for parentheses, but an expression's span takes them in. */
function isBareComparison(syntax: Expression): syntax is Expression & { kind: 'binary' } {
  return (
    syntax.kind === 'binary' && /[<>=]/.test(syntax.operator) && syntax.start === syntax.left.start
  );
}

function isOneComparison(syntax: Expression): boolean {
  return (
    isBareComparison(syntax) && !isBareComparison(syntax.left) && !isBareComparison(syntax.right)
  );
}

const isPlainName = (syntax: Expression) => syntax.kind === 'reference' && !syntax.owner;

function checkAll(refusals: Refusals, ...expressions: (Expression | undefined)[]): void {
  for (const each of expressions) if (each) checkExpression(refusals, each);
}

function checkExpression(refusals: Refusals, syntax: Expression): void {
  const { refuse, textOf } = refusals;
  switch (syntax.kind) {
    case 'int':
    case 'bigint':
    case 'decimal':
      if (/^[(\s-]*(0\d|[\d.]+[eEL])/.test(textOf(syntax))) refuse(syntax, 'number');
      return;
    case 'binary':
      checkAll(refusals, syntax.left, syntax.right);
      return;
    case 'negate':
      if (textOf(syntax.operand).startsWith('-')) refuse(syntax, 'double negation');
      checkAll(refusals, syntax.operand);
      return;
    case 'increment':
      if (!isPlainName(syntax.target)) refuse(syntax, 'increment');
      checkAll(refusals, syntax.target);
      return;
    case 'attachment':
      if (syntax.report.kind !== 'string' || syntax.fileName.kind !== 'call')
        refuse(syntax, 'attachment');
      checkAll(refusals, syntax.fileName);
      return;
    case 'member':
      if (syntax.receiver.kind !== 'reference') refuse(syntax.name, 'chain');
      checkAll(refusals, syntax.receiver);
      return;
    case 'method':
      checkMethodCall(refusals, syntax);
      return;
    case 'call':
      checkCall(refusals, syntax);
      return;
    default:
      return;
  }
}

function checkMethodCall(
  refusals: Refusals,
  { receiver, name, arguments: given }: MethodCall,
): void {
  const continuesPath =
    name.text === 'jsonGet' && receiver.kind === 'method' && receiver.name.text === 'jsonGet';
  // A chain before the last attribute is reported at that attribute.
  if (receiver.kind !== 'reference' && receiver.kind !== 'member' && !continuesPath)
    refusals.refuse(name, 'chain');
  else if (name.text === 'save' && !isPlainName(receiver))
    refusals.refuse(name, 'receiver of save()');
  checkAll(refusals, receiver);
  for (const each of given) (name.text === 'select' ? checkSelector : checkAll)(refusals, each);
}

function checkCall(refusals: Refusals, syntax: Call): void {
  const { owner, name } = syntax;
  if (owner?.text === 'Strings' && !['concat', 'length', 'split'].includes(name.text))
    refusals.refuse(owner, 'spelling of String');
  if (owner && !/^Strings?$/.test(owner.text) && selectorForms.has(name.text))
    checkSelector(refusals, { ...syntax, owner: undefined });
  else checkAll(refusals, ...syntax.arguments);
}

const combines = (syntax: Expression) =>
  syntax.kind === 'call' && selectorForms.get(syntax.name.text)?.parameters.includes('…') === true;

export function checkSelector(refusals: Refusals, syntax: Expression): void {
  if (syntax.kind !== 'call') return;
  const { refuse } = refusals;
  const { owner, name, arguments: given } = syntax;
  if (owner) refuse(owner, 'owner of a selector');
  if (name.text === 'greaterThanOrEqual') refuse(name, 'spelling of a selector');
  if (!combines(syntax)) {
    checkAll(refusals, ...given);
    return;
  }
  if (given.length === 1) refuse(name, 'combination of one selector');
  for (const each of given) {
    if (name.text === 'and' && combines(each)) refuse(each, 'selector inside and');
    checkSelector(refusals, each);
  }
}
