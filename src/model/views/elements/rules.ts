/**
 * The types that a binding, a path or a function's result can be required to have, each with its
 * description for messages.
 */
export const expectations = {
  anything: 'any value',
  shown: 'a value that can be shown as text',
  typed: 'a string or a number',
  string: 'a string',
  word: 'a string or an enum',
  bool: 'a bool',
  int: 'an int',
  coordinate: 'a number',
  time: 'a date or a datetime',
  blob: 'a blob',
  picture: "an image's name or a blob",
  json: 'a json',
  collection: 'a collection',
  objects: 'a collection of objects',
  item: 'the type of one item',
  items: 'a collection of the items',
  invitee: "a role's object or a string",
  roles: 'a DSL_ROLES[]',
  animation: 'a DSL_ANIMATION',
  legend: 'a MezLegendKey[]',
  destination: 'DSL_VIEWS, a string or nothing',
} as const;

export type Expectation = keyof typeof expectations;

/** What an attribute's value, or an element's text, is. */
export type ValueRule =
  | { readonly kind: 'text' | 'boolean' | 'length' }
  | {
      readonly kind: 'integer' | 'percentage';
      readonly least: number;
      readonly most: number;
      /** Words that stand for numbers. */
      readonly words?: Readonly<Record<string, number>>;
    }
  | { readonly kind: 'choice'; readonly values: readonly string[] }
  /** A translation key, and files of the project. An `icon` may also be a symbol's name. */
  | { readonly kind: 'key' | 'image' | 'icon' | 'static' }
  | { readonly kind: 'unit' | 'role' | 'view' | 'enum' | 'outcome' }
  /** The root of a binding, and the path that follows it. */
  | { readonly kind: 'variable' | 'getter' | 'steps' }
  /** A path that starts at the item of the nearest `<collectionSource>`. */
  | { readonly kind: 'path'; readonly gives: Expectation }
  | FunctionRule;

export interface FunctionRule {
  readonly kind: 'function';
  /** Its one parameter, if it has one. */
  readonly takes?: 'item' | 'string' | 'json';
  /** Whether it may do without that parameter. */
  readonly mayIgnore?: boolean;
  readonly gives?: Expectation;
}

export type AttributeRule = ValueRule & {
  readonly summary: string;
  readonly required?: boolean;
  /** Helium may accept more than is documented, so a wrong value is a warning and is ignored. */
  readonly lenient?: boolean;
};

export interface ChildRule {
  readonly required?: boolean;
  readonly repeats?: boolean;
  /** For a child that is a binding. */
  readonly gives?: Expectation;
  /** Whether the view sets that binding. */
  readonly written?: boolean;
}

export interface ElementRule {
  readonly summary: string;
  readonly attributes: Readonly<Record<string, AttributeRule>>;
  /** They may come in any order. */
  readonly children: Readonly<Record<string, ChildRule>>;
  readonly content?: AttributeRule;
  readonly retired?: boolean;
}

export function element(
  summary: string,
  attributes: ElementRule['attributes'] = {},
  children: ElementRule['children'] = {},
): ElementRule {
  return { summary, attributes, children };
}

export function textElement(content: AttributeRule): ElementRule {
  return { ...element(content.summary), content: { ...content, required: true } };
}

export const text = (summary: string): AttributeRule => ({ kind: 'text', summary });
export const key = (summary: string): AttributeRule => ({ kind: 'key', summary });
export const flag = (summary: string): AttributeRule => ({ kind: 'boolean', summary });
export const required = (rule: AttributeRule): AttributeRule => ({ ...rule, required: true });
export const lenient = (rule: AttributeRule): AttributeRule => ({ ...rule, lenient: true });

export function choice(values: readonly string[], summary: string): AttributeRule {
  return { kind: 'choice', values, summary };
}

export function integer(summary: string, least = -(2 ** 31), most = 2 ** 31 - 1): AttributeRule {
  return { kind: 'integer', least, most, summary };
}

export function path(gives: Expectation, summary: string): AttributeRule {
  return { kind: 'path', gives, summary };
}

export const one: ChildRule = {};
export const many: ChildRule = { repeats: true };

/** Looks a name up in a table, where `constructor` must not be found. */
export function ruleFor<Rule>(
  rules: Readonly<Record<string, Rule>>,
  name: string,
): Rule | undefined {
  return Object.hasOwn(rules, name) ? rules[name] : undefined;
}
