/** Values for the generated test that pass an attribute's validators, as DSL source. */
import type { Attribute, Model, Rule } from '../../model/index.ts';
import { PatternError } from '../../pattern/index.ts';
import { compilePattern } from '../../pattern/matcher.ts';
import { Random } from '../../seed/random.ts';
import { patternSampler } from '../../seed/values/pattern-samples.ts';
import { limitOf, rulesOf, spoken, textKindOf } from './attributes.ts';
import { stringLiteral } from './code.ts';

/**
 * Undefined if none is found, as when the rules contradict each other. Each `variant`, from 0, gives
 * another value where the type and the rules have room for one, since a script may make it unique.
 */
export function sampleOf({ enums }: Model, attribute: Attribute, variant = 0): string | undefined {
  const { type } = attribute;
  const rules = rulesOf(attribute);
  switch (type.kind) {
    case 'string':
      return sampleText(attribute, rules, variant);
    case 'int':
    case 'bigint':
    case 'decimal':
      return sampleNumber(type.kind, rules, variant);
    case 'bool':
      return 'true';
    case 'uuid':
      return `Uuid:fromString("5a3b1e00-0000-4000-8000-${String(variant + 1).padStart(12, '0')}")`;
    case 'date':
      return variant === 0 ? 'Mez:today()' : `Date:addDays(Mez:today(), -${variant})`;
    case 'datetime':
      return variant === 0 ? 'Mez:now()' : `Date:addSeconds(Mez:now(), -${60 * variant})`;
    case 'blob':
      return 'Blob:fromString("c2FtcGxl")';
    case 'json':
      return '"{}"';
    case 'jsonarray':
      return '"[]"';
    case 'enum': {
      const first = enums.find(({ name }) => name === type.name)?.members[0];
      return first && `${type.name}.${first}`;
    }
  }
}

function sampleNumber(
  kind: 'int' | 'bigint' | 'decimal',
  rules: readonly Rule[],
  variant: number,
): string | undefined {
  let [least, most] = [limitOf(rules, 'minval'), limitOf(rules, 'maxval')];
  if (kind !== 'decimal') [least, most] = [Math.ceil(least), Math.floor(most)];
  if (least > most) return undefined;
  const first = Math.min(Math.max(1, least), most);
  // A narrow range of decimals is stepped by a power of ten that leaves room for 16 values.
  const places = kind === 'decimal' ? Math.ceil(-Math.log10((most - least) / 16)) : 0;
  const scale = 10 ** Math.min(Math.max(places, 0), 9);
  // The variants count up to the limit, and then down from the first.
  const above = Math.floor((most - first) * scale);
  const steps = variant > above ? above - variant : variant;
  const value = steps === 0 ? first : (first * scale + steps) / scale;
  const digits = Math.min(Math.max(value, least), most).toLocaleString('en', {
    useGrouping: false,
    minimumFractionDigits: kind === 'decimal' ? 1 : 0,
    maximumFractionDigits: 20,
  });
  return kind === 'bigint' ? `${digits}l` : digits;
}

const usualTexts = new Map<string, (number: string) => string>([
  ['email', (number) => `someone${number}@example.org`],
  ['tel', (number) => `278255501${number.padStart(2, '0')}`],
  ['url', (number) => `https://example${number}.org`],
]);

const longestSample = 2000;
const maxAttempts = 200;

function sampleText(
  attribute: Attribute,
  rules: readonly Rule[],
  variant: number,
): string | undefined {
  const found = new Set<string>();
  try {
    for (const text of validTexts(attribute, rules, variant + 1))
      if (found.add(text).size > variant) break;
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
  }
  const text = [...found].at(-1);
  return text === undefined ? undefined : stringLiteral(text);
}

/** The `readable` texts that pass come first, and then ones that are made from the patterns. */
function* validTexts(attribute: Attribute, rules: readonly Rule[], readable: number) {
  const [least, most] = [Math.max(0, limitOf(rules, 'minlen')), limitOf(rules, 'maxlen')];
  if (least > Math.min(most, longestSample)) return;
  const patterns = rules.flatMap((rule) => (rule.kind === 'regex' ? rule.pattern : []));
  const passes = (text: string) => {
    const { length } = Array.from(text);
    return (
      length >= least && length <= most && patterns.every((each) => compilePattern(each).find(text))
    );
  };
  const fitted = (text: string, room: number) =>
    Array.from(text.padEnd(least, 'x')).slice(0, room).join('');
  const usual = usualTexts.get(textKindOf(attribute) ?? '');
  for (let count = 1; count <= readable; count++) {
    const number = count === 1 ? '' : String(count);
    const text = usual
      ? fitted(usual(number), most)
      : fitted(`Sample ${spoken(attribute)}`, most - number.length) + number;
    if (passes(text)) yield text;
  }
  const sample = patternSampler(patterns, least, most);
  for (let attempt = 0; attempt < maxAttempts; attempt++) {
    const text = sample(new Random(0, 0, attempt), attempt);
    if (passes(text)) yield text;
  }
}
