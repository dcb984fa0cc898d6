/**
 * Example values that inbound REST accepts, as JSON. They satisfy every validator except a pattern.
 */
import { randomUUID } from 'node:crypto';
import type { Attribute, Rule, Type } from '../../model/index.ts';
import type { LoadedApp } from '../../runtime/index.ts';

/** `text` is the example of a string. */
export function exampleOf(runtime: LoadedApp, type: Type, text: string): unknown {
  switch (type.kind) {
    case 'int':
    case 'bigint':
    case 'decimal':
      return 1;
    case 'bool':
      return true;
    case 'string':
      return text;
    case 'uuid':
      return randomUUID();
    case 'date':
      return '2024-03-09';
    case 'datetime':
      return '2024-03-09T14:05:00Z';
    case 'blob':
      return Buffer.from(text).toString('base64');
    case 'json':
      return {};
    case 'jsonarray':
      return [];
    case 'enum':
      return runtime.app.model.enums.find(({ name }) => name === type.name)?.members[0];
    case 'collection':
      return [exampleOf(runtime, type.element, text)];
    case 'object': {
      const { persistent, fields } = runtime.shapes.get(type.name);
      const values = fields
        .filter(({ origin }) => origin === 'declared')
        .map((field) => [field.name, exampleOfAttribute(runtime, field, field.name)] as const);
      return { ...(persistent && { _id: randomUUID() }), ...Object.fromEntries(values) };
    }
  }
}

export function exampleOfAttribute(
  runtime: LoadedApp,
  attribute: Attribute,
  text: string,
): unknown {
  return attribute.validations
    .flatMap(({ rules }) => rules)
    .reduce(satisfyRule, exampleOf(runtime, attribute.type, text));
}

function satisfyRule(value: unknown, rule: Rule): unknown {
  if (typeof value === 'number' && rule.kind === 'minval') return Math.max(value, rule.limit);
  if (typeof value === 'number' && rule.kind === 'maxval') return Math.min(value, rule.limit);
  if (typeof value === 'string' && rule.kind === 'minlen') return value.padEnd(rule.limit, 'x');
  if (typeof value === 'string' && rule.kind === 'maxlen') return value.slice(0, rule.limit);
  return value;
}
