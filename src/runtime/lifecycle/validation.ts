import type { Rule } from '../../model/index.ts';
import type { Entity } from '../entities/entity.ts';
import type { Field, Shape } from '../entities/shape.ts';
import { translateKey } from '../messages/translate.ts';
import { ValidationError } from '../program-error.ts';
import { withPattern } from '../values/patterns.ts';
import { codePointLength } from '../values/text.ts';
import type { LifecycleContext } from './context.ts';

export function passes(rule: Rule, value: unknown): boolean {
  if (value === null) return rule.kind !== 'notnull';
  switch (rule.kind) {
    case 'notnull':
      return true;
    case 'minlen':
      return codePointLength(value as string) >= rule.limit;
    case 'maxlen':
      return codePointLength(value as string) <= rule.limit;
    case 'minval':
      return (value as number) >= rule.limit;
    case 'maxval':
      return (value as number) <= rule.limit;
    case 'regex':
      return withPattern(rule.pattern, (matcher) => matcher.find(value as string));
  }
}

/** Why the attribute cannot take the value, in the acting user's language. */
export function violation(
  context: LifecycleContext,
  shape: Shape,
  field: Field,
  value: unknown,
): string | undefined {
  if (shape.persistent && typeof value === 'string' && value.includes('\0')) {
    return 'the database cannot store the NUL character';
  }
  for (const { rules, messageKey } of field.validations) {
    if (!rules.every((rule) => passes(rule, value))) return translateKey(context, messageKey);
  }
  return undefined;
}

export function validateValue(
  context: LifecycleContext,
  entity: Entity,
  field: Field,
  value: unknown,
): void {
  const { shape } = entity;
  const explanation = violation(context, shape, field, value);
  if (explanation !== undefined)
    throw new ValidationError(
      shape.name,
      field.name,
      placeOf(entity, field) + explanation,
      entity.id,
    );
}

function placeOf({ origin }: Entity, field: Field): string {
  if (!origin) return '';
  const column = origin.columns.find((each) => each.field === field);
  return `Line ${origin.line}${column ? `, column "${column.header}"` : ''}: `;
}

export function validate(context: LifecycleContext, entity: Entity): void {
  for (const field of entity.shape.fields)
    validateValue(context, entity, field, entity.slot(field));
}

export function isValid(context: LifecycleContext, entity: Entity): boolean {
  const { shape } = entity;
  return shape.fields.every(
    (field) => violation(context, shape, field, entity.slot(field)) === undefined,
  );
}
