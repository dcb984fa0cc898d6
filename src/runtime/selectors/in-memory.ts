import type { Selector, SortKey } from '../../model/index.ts';
import type { Entity } from '../entities/entity.ts';
import type { End, Shape } from '../entities/shape.ts';
import { compareValues } from '../values/ordering.ts';
import { simpleLowerCase } from '../values/text.ts';

type Test = (entity: Entity) => boolean;

function reader(shape: Shape, attribute: string): (entity: Entity) => unknown {
  if (attribute === '_id') return ({ id }) => id;
  const field = shape.field(attribute);
  return (entity) => entity.slot(field);
}

/** PostgreSQL compares a bigint with a double by turning it into one. */
function compare(a: unknown, b: unknown): number {
  return typeof a === typeof b || a === null || b === null
    ? compareValues(a, b)
    : compareValues(Number(a), Number(b));
}

const outcomes = {
  '=': (order: number) => order === 0,
  '<': (order: number) => order < 0,
  '<=': (order: number) => order <= 0,
  '>': (order: number) => order > 0,
  '>=': (order: number) => order >= 0,
};

const textTests = {
  start: (text: string, part: string) => text.startsWith(part),
  anywhere: (text: string, part: string) => text.includes(part),
  end: (text: string, part: string) => text.endsWith(part),
  whole: (text: string, part: string) => text === part,
};

/** A live selection tests each changed object anew, and a test may index thousands of values. */
const indexedTests = new WeakMap<Selector, Test>();

/** The selector as a test. It must have no `through`, and the ends that it follows must be loaded. */
export function testOf(selector: Selector, shape: Shape): Test {
  if (selector.kind !== 'in' && selector.kind !== 'related') return buildTest(selector, shape);
  const test = indexedTests.get(selector) ?? buildTest(selector, shape);
  indexedTests.set(selector, test);
  return test;
}

function buildTest(selector: Selector, shape: Shape): Test {
  switch (selector.kind) {
    case 'and':
    case 'or': {
      const tests = selector.operands.map((operand) => testOf(operand, shape));
      return selector.kind === 'and'
        ? (entity) => tests.every((test) => test(entity))
        : (entity) => tests.some((test) => test(entity));
    }
    case 'not': {
      const test = testOf(selector.operand, shape);
      return (entity) => !test(entity);
    }
    case 'related':
      return relatedTest(shape.end(selector.relationship), selector.ids);
    case 'through':
      throw new Error('A selector must be resolved before it is tested');
    default: {
      const read = reader(shape, selector.attribute);
      const accepts = valueTest(selector);
      return (entity) => accepts(read(entity));
    }
  }
}

function valueTest(
  selector: Extract<Selector, { attribute: string }>,
): (value: unknown) => boolean {
  switch (selector.kind) {
    case 'empty':
      return (value) => value === null;
    case 'compare': {
      const { operator, value: wanted } = selector;
      if (wanted === null) return (value) => operator === '=' && value === null;
      return (value) => value !== null && outcomes[operator](compare(value, wanted));
    }
    case 'in': {
      const exact = new Set<unknown>(selector.values);
      const sample = selector.values.find((value) => value !== null);
      const numbers = new Set(
        selector.values.flatMap((value) => (value === null ? [] : Number(value))),
      );
      return (value) =>
        value === null || typeof value === typeof sample
          ? exact.has(value)
          : numbers.has(Number(value));
    }
    case 'text': {
      const { position, value: part, ignoreCase } = selector;
      const fold = (text: string) => (ignoreCase ? simpleLowerCase(text) : text);
      return (value) =>
        typeof value === 'string' && part !== null && textTests[position](fold(value), fold(part));
    }
  }
}

function relatedTest(end: End, ids: readonly string[] | 'any'): Test {
  const wanted = ids === 'any' ? undefined : new Set(ids);
  const counts = (id: string | null) => id !== null && (!wanted || wanted.has(id));
  return end.refers
    ? (entity) => counts(entity.referencedId(end))
    : (entity) => entity.actual.partnerList(end).members.some(({ id }) => counts(id));
}

export type Comparison = (a: Entity, b: Entity) => number;

export function comparisonBy(shape: Shape, { attribute, descending }: SortKey): Comparison {
  const read = reader(shape, attribute);
  return descending
    ? (a, b) => compareValues(read(b), read(a))
    : (a, b) => compareValues(read(a), read(b));
}

/** The order that `selectMatching` gives in SQL. */
export function comparisonOf(shape: Shape, order: readonly SortKey[]): Comparison {
  const comparisons = order.map((key) => comparisonBy(shape, key));
  return (a, b) => {
    for (const comparison of comparisons) {
      const result = comparison(a, b);
      if (result !== 0) return result;
    }
    return compareValues(a.created, b.created) || compareValues(a.id, b.id);
  };
}
