/** Selectors that test what an attribute path shows, for searches and filters. */
import type { AttributePath, Selector } from '../../../model/index.ts';
import { type Context, translateMember, simpleLowerCase } from '../../../runtime/index.ts';
import { joinPathOf } from './collection-queries.ts';

export const anyOf = (operands: Selector[]): Selector => ({ kind: 'or', operands });
export const allOf = (operands: Selector[]): Selector => ({ kind: 'and', operands });

/** Turns a test of the attribute at the end of a path into a test of the row. */
type PathSelector = (test: (attribute: string) => Selector) => Selector;

export async function pathSelectorOf(context: Context, path: AttributePath): Promise<PathSelector> {
  const { via, attribute } = await joinPathOf(context, path);
  return (test) =>
    via.reduceRight(
      (operand, { relationship, selector }): Selector => ({
        kind: 'through',
        relationship,
        operand: allOf([selector, operand]),
      }),
      test(attribute),
    );
}

const positions = {
  start: (name: string, text: string) => name.startsWith(text),
  anywhere: (name: string, text: string) => name.includes(text),
  whole: (name: string, text: string) => name === text,
};

export type TextPosition = keyof typeof positions;

export const textTest =
  (position: TextPosition, value: string) =>
  (attribute: string): Selector => ({ kind: 'text', attribute, position, value, ignoreCase: true });

export type TextSearch = (position: TextPosition, text: string) => Selector;

/** For a path to a string or an enum. A member is found by its name and by its translation. */
export async function textSearchOf(context: Context, path: AttributePath): Promise<TextSearch> {
  const { type } = path;
  const alongPath = await pathSelectorOf(context, path);
  return (position, text) => {
    if (type.kind !== 'enum') return alongPath(textTest(position, text));
    const has = (name: string) => positions[position](simpleLowerCase(name), simpleLowerCase(text));
    const values = context
      .enumMembers(type.name)
      .filter((member) => has(member) || has(translateMember(context, type.name, member)));
    return alongPath((attribute) => ({ kind: 'in', attribute, values, type }));
  };
}
