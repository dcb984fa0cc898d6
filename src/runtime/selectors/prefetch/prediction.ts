/**
 * Guesses the keys that a loop will ask for next. The last two keys are searched for among the
 * elements of the recent loops, and the elements that follow are read in the same way. A wrong guess
 * only wastes a query.
 */
import type { ScalarType } from '../../../model/index.ts';
import { Entity } from '../../entities/entity.ts';
import { isInCalendar } from '../../values/dates.ts';
import { JsonNumber } from '../../values/json.ts';
import type { Key } from './keys.ts';

/** Reads the key from an element. */
type Reader = (element: unknown) => unknown;

/** The ways to get a value from the element: as it is, its id, or one of its members. */
function readersFor(sample: unknown): Reader[] {
  if (sample instanceof Entity) {
    const slots = sample.values.map((_, slot): Reader => (element) => {
      const value = element instanceof Entity ? element.values[slot] : undefined;
      return value instanceof Entity ? value.id : value;
    });
    return [(element) => (element instanceof Entity ? element.id : undefined), ...slots];
  }
  if (!(sample instanceof Map)) return [(element) => element];
  return [...sample.keys()].map((name): Reader => (element) => {
    const member: unknown = element instanceof Map ? element.get(name) : undefined;
    return member instanceof JsonNumber ? Number(member.text) : member;
  });
}

/** Many elements may have the same key, and looking at one costs far less than reading its rows. */
const elementsPerKey = 8;

const uuid = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/;

/** A guess must not make its query fail. */
function fits(value: unknown, { kind }: ScalarType, sample: Key): value is Key {
  if (typeof value !== typeof sample) return false;
  if (kind === 'uuid') return uuid.test(value as string);
  if (kind === 'int') return value === ((value as number) | 0);
  return kind !== 'date' || (isInCalendar(value as number) && (value as number) % 86_400_000 === 0);
}

export class KeyPredictor {
  private source:
    { readonly elements: readonly unknown[]; readonly read: Reader; position: number } | undefined;

  /** Up to `count` keys, of which `key` is the first. Undefined if their source cannot be found. */
  predict(
    [previous, key]: readonly [Key | undefined, Key],
    type: ScalarType,
    count: number,
    candidates: readonly (readonly unknown[])[],
  ): Key[] | undefined {
    const source = (this.source = this.advanceTo(key) ?? this.find(previous, key, candidates));
    if (!source) return key === previous ? [key] : undefined;
    const keys = new Set([key]);
    const end = Math.min(source.position + count * elementsPerKey, source.elements.length);
    for (let position = source.position; position < end && keys.size < count; position++) {
      const value = source.read(source.elements[position]);
      if (fits(value, type, key)) keys.add(value);
    }
    return [...keys];
  }

  private advanceTo(key: Key): KeyPredictor['source'] {
    const { source } = this;
    for (; source && source.position < source.elements.length; source.position++)
      if (source.read(source.elements[source.position]) === key) return source;
    return undefined;
  }

  private find(
    previous: Key | undefined,
    key: Key,
    candidates: readonly (readonly unknown[])[],
  ): KeyPredictor['source'] {
    for (const elements of candidates) {
      for (const read of readersFor(elements[0])) {
        const position = elements.findIndex((element) => read(element) === key);
        // A loop that has just moved on to another group of objects has its previous key in the last.
        if (
          position === 0 ||
          (position > 0 && elements.some((element) => read(element) === previous))
        )
          return { elements, read, position };
      }
    }
    return undefined;
  }
}
