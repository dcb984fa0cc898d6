import { triggerEvents } from '../../model/index.ts';
import type { Cursor } from './cursor.ts';
import { parseArguments, parseExpression } from './expressions.ts';
import { patternValue } from './literals.ts';
import { atTopLevel, betweenBraces, endStatement } from './recovery.ts';
import { parseBlock } from './statements.ts';
import type {
  Directive,
  EnumSyntax,
  Expression,
  MemberSyntax,
  Name,
  ObjectSyntax,
  TriggerSyntax,
  ValidatorSyntax,
} from './tree.ts';
import { parseVariable } from './variables.ts';

export function parseAnnotations(cursor: Cursor): Directive[] {
  const annotations: Directive[] = [];
  while (cursor.at('@')) {
    const { start } = cursor.advance();
    const name = cursor.name('the name of an annotation');
    const list = cursor.at('(') ? parseArguments(cursor) : [];
    annotations.push({ name, arguments: list, start, end: cursor.end });
  }
  return annotations;
}

/** Ends a unit variable or an attribute. */
export function endVariable(cursor: Cursor, name: Name): void {
  if (cursor.accept('=')) cursor.report(parseExpression(cursor), 'variable-initialiser', name.text);
  endStatement(cursor);
}

export function parseObject(cursor: Cursor, annotations: readonly Directive[]): ObjectSyntax {
  const { start } = annotations[0] ?? cursor.token;
  const persistent = cursor.acceptWord('persistent');
  if (!cursor.acceptWord('object')) cursor.unexpected('"object"');
  const name = cursor.name();
  const members: MemberSyntax[] = [];
  const triggers: TriggerSyntax[] = [];
  betweenBraces(cursor, () => {
    const event = triggerEvents.find((word) => cursor.atWord(word));
    if (event && cursor.peek(1).kind === '{') {
      const word = cursor.advance();
      const body = parseBlock(cursor);
      triggers.push({ event, name: word, body, start: word.start, end: body.end });
    } else if (!cursor.accept(';')) {
      const member = parseMember(cursor);
      if (member) members.push(member);
    }
  });
  return { annotations, persistent, name, members, triggers, start, end: cursor.end };
}

function parseMember(cursor: Cursor): MemberSyntax | undefined {
  const { start } = cursor.token;
  const annotations = parseAnnotations(cursor);
  if (annotations.length > 0 && atTopLevel(cursor)) return undefined;
  const { type, name } = parseVariable(cursor);
  const via = cursor.acceptWord('via') ? cursor.name() : undefined;
  endVariable(cursor, name);
  return name.text ? { annotations, type, name, via, start, end: cursor.end } : undefined;
}

export function parseEnum(cursor: Cursor): EnumSyntax {
  const { start } = cursor.advance();
  const name = cursor.name();
  const members: Name[] = [];
  betweenBraces(cursor, () => {
    const member = cursor.name('the name of a member');
    if (!member.text) return;
    members.push(member);
    if (!cursor.at('}') && cursor.expect(',')) cursor.recovering = false;
  });
  return { name, members, start, end: cursor.end };
}

export function parseValidator(cursor: Cursor): ValidatorSyntax {
  const { start } = cursor.advance();
  const name = cursor.name();
  const rules: Directive[] = [];
  betweenBraces(cursor, () => {
    const rule = cursor.name('a rule, such as notnull()');
    if (!rule.text) return;
    const list = parseArguments(cursor, parseRuleArgument);
    rules.push({ name: rule, arguments: list, start: rule.start, end: cursor.end });
    endStatement(cursor);
  });
  return { name, rules, start, end: cursor.end };
}

function parseRuleArgument(cursor: Cursor): Expression {
  if (!cursor.at('string')) return parseExpression(cursor);
  const token = cursor.advance();
  return { kind: 'string', value: patternValue(token), start: token.start, end: token.end };
}
