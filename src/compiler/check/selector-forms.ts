import type { Ordering } from '../../model/index.ts';

export type Test =
  | { readonly kind: 'all' | 'user' | 'empty' | 'between' | 'in' | 'related' }
  | { readonly kind: 'compare'; readonly operator: '=' | Ordering }
  | { readonly kind: 'text'; readonly position: 'start' | 'anywhere' | 'end' }
  | { readonly kind: 'and' | 'or' | 'diff' };

export interface SelectorForm {
  readonly test: Test;
  readonly negated?: true;
  /** What it takes, as its signature shows it. */
  readonly parameters: readonly string[];
  readonly doc: string;
}

const compare = (operator: '=' | Ordering, doc: string): SelectorForm => ({
  test: { kind: 'compare', operator },
  parameters: ['attribute', 'value'],
  doc,
});

const text = (position: 'start' | 'anywhere' | 'end', doc: string): SelectorForm => ({
  test: { kind: 'text', position },
  parameters: ['attribute', 'text'],
  doc,
});

const combine = (kind: 'and' | 'or' | 'diff', doc: string): SelectorForm => ({
  test: { kind },
  parameters: ['selector', '…'],
  doc,
});

const positive = {
  all: { test: { kind: 'all' }, parameters: [], doc: 'Every object.' },
  user: {
    test: { kind: 'user' },
    parameters: [],
    doc: "It is the acting user's own role object. Alone, `T:user()` gives that object, or a collection where one is wanted.",
  },
  equals: compare('=', 'The attribute equals the value. With null, the same as `empty`.'),
  empty: { test: { kind: 'empty' }, parameters: ['attribute'], doc: 'The attribute is null.' },
  between: {
    test: { kind: 'between' },
    parameters: ['attribute', 'least', 'greatest'],
    doc: 'The attribute lies in the range, both ends included.',
  },
  lessThan: compare('<', 'The attribute is below the value.'),
  lessThanOrEqual: compare('<=', 'The attribute is at most the value.'),
  greaterThan: compare('>', 'The attribute is above the value.'),
  greaterOrEqual: compare('>=', 'The attribute is at least the value.'),
  contains: text('anywhere', 'The text occurs in the attribute, in the same letter case.'),
  beginsWith: text('start', 'The attribute starts with the text.'),
  endsWith: text('end', 'The attribute ends with the text.'),
  attributeIn: {
    test: { kind: 'in' },
    parameters: ['attribute', 'values'],
    doc: 'The attribute equals one of the values in a collection.',
  },
  relationshipIn: {
    test: { kind: 'related' },
    parameters: ['relationship', 'objects'],
    doc: 'Linked to the object, or to any object in a collection.',
  },
  and: combine('and', 'Matches all of the selectors.'),
  intersect: combine('and', 'The same as `and`.'),
  union: combine('or', 'Matches any of the selectors.'),
  diff: combine('diff', 'Matches the first selector and none of the others.'),
} satisfies Record<string, SelectorForm>;

const not = (name: keyof typeof positive): SelectorForm => ({
  ...positive[name],
  negated: true,
  doc: `Everything that \`${name}\` leaves out.`,
});

export const selectorForms = new Map<string, SelectorForm>(
  Object.entries({
    ...positive,
    greaterThanOrEqual: { ...positive.greaterOrEqual, doc: 'The same as `greaterOrEqual`.' },
    notEquals: not('equals'),
    notEmpty: not('empty'),
    notBetween: not('between'),
    notLessOrEqual: not('lessThanOrEqual'),
    notGreaterOr: not('greaterOrEqual'),
    notContains: not('contains'),
    notBeginsWith: not('beginsWith'),
    notBeginWith: not('beginsWith'),
    notEndsWith: not('endsWith'),
    notAttributeIn: not('attributeIn'),
    notRelationshipIn: not('relationshipIn'),
  }),
);
