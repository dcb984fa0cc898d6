import type { Rule, ScalarType, Validation } from '../../model/index.ts';
import { patternProblem } from '../../pattern/index.ts';
import { didYouMean } from '../diagnostics/spelling.ts';
import type { Directive, ValidatorSyntax } from '../syntax/tree.ts';
import { hasSyntaxError, stringArguments } from './directives.ts';
import { declare, type FileScope, locate, mentionText, type Symbols } from './symbols.ts';
import { describeType, isNumber } from './types.ts';

export const ruleExamples = {
  notnull: 'notnull()',
  minlen: 'minlen(2)',
  maxlen: 'maxlen(80)',
  minval: 'minval(0)',
  maxval: 'maxval(99.5)',
  regex: 'regex("^[0-9]+$")',
} as const satisfies Record<Rule['kind'], string>;

export function declareValidator(syntax: ValidatorSyntax, symbols: Symbols, file: FileScope): void {
  const { name } = syntax;
  const rules = syntax.rules.flatMap((rule) =>
    hasSyntaxError(rule) ? [] : (bindRule(rule, file) ?? []),
  );
  const symbol = {
    kind: 'validator',
    name: name.text,
    location: locate(file, name),
    rules,
  } as const;
  declare(symbols.validators, symbol, { file, name, what: 'a validator' });
}

function bindRule(syntax: Directive, file: FileScope): Rule | undefined {
  const { text } = syntax.name;
  if (!Object.hasOwn(ruleExamples, text)) {
    const hint = didYouMean(text, Object.keys(ruleExamples));
    file.report(syntax.name, 'invalid-rule', `There is no rule "${text}"`, hint);
    return undefined;
  }
  const kind = text as Rule['kind'];
  const rule = ruleWithArguments(kind, syntax);
  if (!rule) {
    const hint = `write it as ${ruleExamples[kind]}`;
    file.report(syntax, 'invalid-rule', `${kind} has the wrong arguments`, hint);
  }
  const problem = rule?.kind === 'regex' ? patternProblem(rule.pattern) : undefined;
  if (problem !== undefined) file.report(syntax, 'invalid-pattern', problem);
  return rule;
}

function ruleWithArguments(kind: Rule['kind'], { arguments: given }: Directive): Rule | undefined {
  const [value, ...rest] = given;
  if (kind === 'notnull') return value ? undefined : { kind };
  if (!value || rest.length > 0) return undefined;
  switch (kind) {
    case 'regex':
      return value.kind === 'string' ? { kind, pattern: value.value } : undefined;
    case 'minlen':
    case 'maxlen':
      return value.kind === 'int' ? { kind, limit: value.value } : undefined;
    case 'minval':
    case 'maxval':
      return value.kind === 'int' || value.kind === 'bigint' || value.kind === 'decimal'
        ? { kind, limit: Number(value.value) }
        : undefined;
  }
}

export function applyValidator(
  annotation: Directive,
  type: ScalarType,
  symbols: Symbols,
  file: FileScope,
): Validation | undefined {
  const { name } = annotation;
  const validator = symbols.validators.get(name.text);
  if (!validator) {
    if (name.text) file.report(name, 'unknown-validator', name.text, symbols.validators.keys());
    return undefined;
  }
  file.mention(name, validator);
  const [messageKey] = stringArguments(annotation, 1, `@${name.text}("message.key")`, file) ?? [];
  if (messageKey === undefined) return undefined;
  mentionText(file, annotation.arguments[0] ?? annotation, 'translation', messageKey);
  const rules = validator.rules.filter(({ kind }) => {
    const suits =
      kind === 'notnull' || (kind.endsWith('val') ? isNumber(type) : type.kind === 'string');
    if (!suits) file.report(name, 'rule-ignored', kind, name.text, describeType(type));
    return suits;
  });
  return { validator: name.text, messageKey, rules };
}
