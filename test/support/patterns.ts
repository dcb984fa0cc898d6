import fc from 'fast-check';

/** Patterns built from the given single items, with every kind of repeat and the given groups. */
export function patternsOf(items: string[], openers: string[]) {
  const count = fc.constantFrom('*', '+', '?', '{2}', '{1,3}', '{2,}', '*?', '+?', '??');
  return fc.letrec<{ pattern: string }>((tie) => {
    const inner = tie('pattern');
    return {
      pattern: fc.oneof(
        { maxDepth: 4, depthSize: 'large' },
        fc.constantFrom(...items),
        { weight: 2, arbitrary: fc.tuple(inner, inner).map(([a, b]) => a + b) },
        fc.tuple(inner, inner).map(([a, b]) => `${a}|${b}`),
        fc.tuple(fc.constantFrom(...openers), inner).map(([open, body]) => `${open}${body})`),
        fc.tuple(inner, count).map(([body, times]) => `(?:${body})${times}`),
      ),
    };
  }).pattern;
}

export function textsOf(characters: string, maxLength: number) {
  return fc.string({ unit: fc.constantFrom(...characters), maxLength });
}

/** The words of a template, with their backslashes as written. */
export function words(template: TemplateStringsArray) {
  return template.raw.join('').trim().split(/\s+/);
}
