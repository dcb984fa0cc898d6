import type { Cursor } from './cursor.ts';
import { invalid, parseExpression } from './expressions.ts';
import {
  atTopLevel,
  betweenBraces,
  endHeader,
  endStatement,
  skipBraces,
  typeAndNameAhead,
} from './recovery.ts';
import type { Block, Expression, For, Foreach, If, Statement, Try } from './tree.ts';
import { parseLoopVariable, parseType, parseVariable } from './variables.ts';

export function parseBlock(cursor: Cursor): Block {
  const { start } = cursor.token;
  const statements: Statement[] = [];
  betweenBraces(cursor, () => statements.push(parseStatement(cursor)), atNextFunction);
  return { kind: 'block', statements, start, end: Math.max(start, cursor.end) };
}

function atNextFunction(cursor: Cursor): boolean {
  return cursor.at('@') || atTopLevel(cursor);
}

function parseStatement(cursor: Cursor): Statement {
  const depth = cursor.descend();
  const statement = parseCompound(cursor) ?? parseForeign(cursor) ?? parseTerminated(cursor);
  cursor.ascend(depth);
  return statement;
}

function parseCompound(cursor: Cursor): Statement | undefined {
  switch (cursor.token.kind) {
    case '{':
      return parseBlock(cursor);
    case ';':
      return nothing(cursor, cursor.advance().start);
    case 'if':
      return parseIf(cursor);
    case 'for':
      return parseFor(cursor);
    case 'foreach':
      return parseForeach(cursor);
    case 'try':
      return parseTry(cursor);
    default:
      return undefined;
  }
}

function parseTerminated(cursor: Cursor): Statement {
  const { start } = cursor.token;
  let statement: Statement;
  if (cursor.accept('return')) {
    const value = cursor.at(';') ? undefined : parseExpression(cursor);
    statement = { kind: 'return', value, start, end: cursor.end };
  } else if (cursor.accept('throw')) {
    statement = { kind: 'throw', value: parseExpression(cursor), start, end: cursor.end };
  } else {
    statement = parseSimple(cursor);
  }
  endStatement(cursor);
  return statement;
}

/** What can also stand in the header of a `for`. */
function parseSimple(cursor: Cursor): Statement {
  const { start } = cursor.token;
  if (typeAndNameAhead(cursor) > 0 && !cursor.atWord('new')) {
    const variable = parseVariable(cursor);
    const value = cursor.accept('=') ? parseExpression(cursor) : undefined;
    if (cursor.at(',')) {
      cursor.notHelium(cursor.token, 'lists of declarations', 'give each variable a statement');
      cursor.recovering = true;
    }
    return { kind: 'declaration', variable, value, start, end: cursor.end };
  }
  if (cursor.at('++') || cursor.at('--')) {
    const operator = cursor.advance();
    cursor.notHelium(operator, `prefix "${operator.text}"`, `write "x${operator.text}"`);
    return evaluate(invalid(cursor, start, [parseExpression(cursor)]));
  }
  const target = parseExpression(cursor);
  const { kind } = cursor.token;
  if (cursor.accept('=')) {
    return { kind: 'assignment', target, value: parseExpression(cursor), start, end: cursor.end };
  }
  if (target.kind === 'increment') return target;
  if (kind === '+=' || kind === '-=' || kind === '*=' || kind === '/=' || kind === '%=') {
    cursor.notHelium(cursor.advance(), `"${kind}" operator`, `write "x = x ${kind.charAt(0)} y"`);
    return evaluate(invalid(cursor, start, [target, parseExpression(cursor)]));
  }
  const isCall = target.kind === 'call' || target.kind === 'method' || target.kind === 'invalid';
  if (!isCall && !cursor.recovering && kind === ';') cursor.report(target, 'not-a-statement');
  return evaluate(isCall ? target : invalid(cursor, start, [target]));
}

function parseCondition(cursor: Cursor): Expression {
  cursor.expect('(');
  const condition = parseExpression(cursor);
  if (cursor.at('=')) {
    cursor.notHelium(cursor.advance(), 'assignment inside a condition', 'write "==" to compare');
    const value = parseExpression(cursor);
    endHeader(cursor);
    return invalid(cursor, condition.start, [condition, value]);
  }
  endHeader(cursor);
  return condition;
}

function parseIf(cursor: Cursor): If {
  const { start } = cursor.advance();
  const branches: If['branches'][number][] = [];
  for (;;) {
    branches.push({ condition: parseCondition(cursor), body: parseStatement(cursor) });
    const hasElse = cursor.accept('else');
    if (hasElse ? cursor.accept('if') : acceptJoinedElseIf(cursor)) continue;
    const otherwise = hasElse ? parseStatement(cursor) : undefined;
    return { kind: 'if', branches, otherwise, start, end: cursor.end };
  }
}

/** These are ordinary names too, so a function may have one. A call is never followed by a brace. */
function acceptJoinedElseIf(cursor: Cursor): boolean {
  if (!['elseif', 'elsif', 'elif'].some((word) => cursor.atWord(word))) return false;
  let distance = 1;
  while (!['{', ';', 'end'].includes(cursor.peek(distance).kind)) distance++;
  if (cursor.peek(distance).kind !== '{') return false;
  cursor.notHelium(cursor.token, `"${cursor.advance().text}"`, 'write "else if"');
  return true;
}

function parseFor(cursor: Cursor): For | Foreach {
  const keyword = cursor.advance();
  cursor.expect('(');
  const length = typeAndNameAhead(cursor);
  if (length > 0 && cursor.peek(length + 1).kind === ':') {
    cursor.notHelium(keyword, '"for" over a collection', 'write "foreach"');
    return parseForeachRest(cursor, keyword.start);
  }
  const setup = cursor.at(';') ? undefined : parseSimple(cursor);
  cursor.expect(';');
  const condition = cursor.at(';') ? undefined : parseExpression(cursor);
  cursor.expect(';');
  const step = cursor.at(')') ? undefined : parseSimple(cursor);
  endHeader(cursor);
  const body = parseStatement(cursor);
  return { kind: 'for', setup, condition, step, body, start: keyword.start, end: cursor.end };
}

function parseForeach(cursor: Cursor): Foreach {
  const { start } = cursor.advance();
  cursor.expect('(');
  return parseForeachRest(cursor, start);
}

function parseForeachRest(cursor: Cursor, start: number): Foreach {
  const variable = parseLoopVariable(cursor);
  const collection = cursor.expect(':') ? parseExpression(cursor) : invalid(cursor, cursor.end, []);
  endHeader(cursor);
  const body = parseStatement(cursor);
  return { kind: 'foreach', variable, collection, body, start, end: cursor.end };
}

function parseTry(cursor: Cursor): Try {
  const { start } = cursor.advance();
  const body = parseBlock(cursor);
  let handler: Try['handler'];
  if (cursor.accept('catch')) {
    cursor.expect('(');
    if (typeAndNameAhead(cursor) > 0) {
      cursor.notHelium(parseType(cursor), 'types of exception', 'write "catch (e)"');
    }
    const name = cursor.name();
    endHeader(cursor);
    handler = { name, body: parseBlock(cursor) };
  }
  const cleanup = cursor.accept('finally') ? parseBlock(cursor) : undefined;
  return { kind: 'try', body, handler, cleanup, start, end: cursor.end };
}

/** Statements of Java whose keywords are ordinary names in Helium. */
function parseForeign(cursor: Cursor): Statement | undefined {
  const { kind, text, start } = cursor.token;
  if (kind !== 'name') return undefined;
  const next = cursor.peek(1).kind;
  if ((text === 'break' || text === 'continue') && next === ';') {
    const hint =
      text === 'break'
        ? "test a flag in the loop's condition, or return"
        : 'put the rest of the loop in an if';
    cursor.notHelium(cursor.advance(), `"${text}"`, hint);
    cursor.advance();
  } else if (text === 'while' && next === '(' && !atCallStatement(cursor)) {
    cursor.notHelium(cursor.advance(), '"while" loop', 'write "for (; condition;)"');
    const condition = parseCondition(cursor);
    const body = parseStatement(cursor);
    return {
      kind: 'for',
      setup: undefined,
      condition,
      step: undefined,
      body,
      start,
      end: cursor.end,
    };
  } else if (text === 'do' && next === '{') {
    cursor.notHelium(cursor.advance(), '"do" loop', 'write "for (; condition;)"');
    const body = parseBlock(cursor);
    if (cursor.acceptWord('while')) parseCondition(cursor);
    return body;
  } else if (text === 'switch' && next === '(' && !atCallStatement(cursor)) {
    cursor.notHelium(
      cursor.advance(),
      '"switch"',
      'write "if (x == a) { … } else if (x == b) { … }"',
    );
    parseCondition(cursor);
    if (cursor.at('{')) skipBraces(cursor);
  } else {
    return undefined;
  }
  return nothing(cursor, start);
}

/** Whether the parentheses after the name at the cursor are followed by a semicolon. */
function atCallStatement(cursor: Cursor): boolean {
  let distance = 1;
  for (let depth = 1; depth > 0;) {
    const { kind } = cursor.peek(++distance);
    if (kind === ';' || kind === 'end') return false;
    if (kind === '(') depth++;
    else if (kind === ')') depth--;
  }
  return cursor.peek(distance + 1).kind === ';';
}

function evaluate(expression: Expression): Statement {
  return { kind: 'evaluate', expression, start: expression.start, end: expression.end };
}

function nothing(cursor: Cursor, start: number): Block {
  return { kind: 'block', statements: [], start, end: cursor.end };
}
