/** Values for the generated test that pass an attribute's validators, as DSL source. */
import type { Attribute, Model, Rule } from '../../model/index.ts';
import { PatternError } from '../../pattern/index.ts';
import { compilePattern } from '../../pattern/matcher.ts';
import { Random } from '../../seed/random.ts';
import { patternSampler } from '../../seed/values/pattern-samples.ts';
import { limitOf, rulesOf, spoken, textKindOf } from './attributes.ts';
import { stringLiteral } from './code.ts';

const sampleUuid = '5a3b1e00-0000-4000-8000-000000000001';

/** Undefined if none is found, as when the rules contradict each other. */
export function sampleOf({ enums }: Model, attribute: Attribute): string | undefined {
  const { type } = attribute;
  const rules = rulesOf(attribute);
  switch (type.kind) {
    case 'string':
      return sampleText(attribute, rules);
    case 'int':
    case 'bigint':
    case 'decimal':
      return sampleNumber(type.kind, rules);
    case 'bool':
      return 'true';
    case 'uuid':
      return `Uuid:fromString("${sampleUuid}")`;
    case 'date':
      return 'Mez:today()';
    case 'datetime':
      return 'Mez:now()';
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
): string | undefined {
  let [least, most] = [limitOf(rules, 'minval'), limitOf(rules, 'maxval')];
  if (kind !== 'decimal') [least, most] = [Math.ceil(least), Math.floor(most)];
  if (least > most) return undefined;
  const digits = Math.min(Math.max(1, least), most).toLocaleString('en', {
    useGrouping: false,
    minimumFractionDigits: kind === 'decimal' ? 1 : 0,
    maximumFractionDigits: 20,
  });
  return kind === 'bigint' ? `${digits}l` : digits;
}

const usualTexts = new Map([
  ['email', 'someone@example.org'],
  ['tel', '27825550100'],
  ['url', 'https://example.org'],
]);

const longestSample = 2000;
const maxAttempts = 200;

function sampleText(attribute: Attribute, rules: readonly Rule[]): string | undefined {
  const [least, most] = [Math.max(0, limitOf(rules, 'minlen')), limitOf(rules, 'maxlen')];
  if (least > Math.min(most, longestSample)) return undefined;
  const usual = usualTexts.get(textKindOf(attribute) ?? '') ?? `Sample ${spoken(attribute)}`;
  const fitted = Array.from(usual.padEnd(least, 'x')).slice(0, most).join('');
  const patterns = rules.flatMap((rule) => (rule.kind === 'regex' ? rule.pattern : []));
  const passes = (text: string) => {
    const { length } = Array.from(text);
    return (
      length >= least && length <= most && patterns.every((each) => compilePattern(each).find(text))
    );
  };
  try {
    if (passes(fitted)) return stringLiteral(fitted);
    const sample = patternSampler(patterns, least, most);
    for (let attempt = 0; attempt < maxAttempts; attempt++) {
      const text = sample(new Random(0, 0, attempt), attempt);
      if (passes(text)) return stringLiteral(text);
    }
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
  }
  return undefined;
}
