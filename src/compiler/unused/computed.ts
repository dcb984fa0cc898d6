/** The translation keys and the views that a function chooses as it runs. */
import { operandsOf } from '../check/traversal.ts';
import type { StringPattern } from '../check/known-strings.ts';
import type { CheckedFunction, Value } from '../check/typed-tree.ts';
import { contentsOf, viewsEnum } from './contents.ts';
import { isAnything, type PossibleTexts } from './possible-texts.ts';

/** These take plain text far more often than a key, so text of which nothing is known is no key. */
const logs: readonly string[] = ['Mez:log', 'Mez:warn', 'Mez:error'];

export function computedKeys({ body }: CheckedFunction, texts: PossibleTexts): StringPattern[] {
  return contentsOf(body).values.flatMap((value) => {
    if (value.kind !== 'built-in') return [];
    const patterns = value.arguments.flatMap(keysIn).flatMap((key) => texts.of(key));
    return logs.includes(value.key) ? patterns.filter((pattern) => !isAnything(pattern)) : patterns;
  });
}

/** Finds what `translationArgument` has bundled, short of the arguments of another built-in. */
function keysIn(value: Value): Value[] {
  const key = value.kind === 'record' && 'locals' in value.fields ? value.fields['key'] : undefined;
  if (key) return [key];
  return value.kind === 'built-in' ? [] : operandsOf(value).flatMap(keysIn);
}

export function computedViews(
  { symbol }: CheckedFunction,
  texts: PossibleTexts,
): readonly StringPattern[] {
  const { returns, key } = symbol;
  return returns.kind === 'enum' && returns.name === viewsEnum ? texts.inSlot(`result ${key}`) : [];
}
