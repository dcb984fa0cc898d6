/** Names as English words, and words as names. */

/** Splits `dateOfBirth`, `date_of_birth` and `HIVStatus`. An acronym keeps its capitals. */
export function wordsOf(name: string): string[] {
  const words = name.match(/\p{Lu}{2,}s?(?!\p{Ll})|\p{Lu}?[^\p{Lu}\p{N}\s_$-]+|\p{Lu}|\p{N}+/gu);
  return (words ?? ['x']).map((word) =>
    /^\p{Lu}{2}|^\p{Lu}$/u.test(word) ? word : word.toLowerCase(),
  );
}

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** As it is written inside a sentence. */
export const phraseOf = (name: string) => wordsOf(name).join(' ');

export const snakeCase = (name: string) => wordsOf(name).join('_').toLowerCase();

export function pascalCase(name: string): string {
  return wordsOf(name)
    .map((word) => capitalised(word.toLowerCase()))
    .join('');
}

export function camelCase(name: string): string {
  const joined = pascalCase(name);
  return joined.charAt(0).toLowerCase() + joined.slice(1);
}

/** The first rule that matches the last word decides. */
const pluralRules: readonly (readonly [RegExp, string])[] = [
  [/^(sheep|deer|cattle|staff|personnel|people|children|data|media|series|species|produce)$/, '$1'],
  [/(fish|craft|livestock|equipment|information|feedback|software|furniture|luggage)$/, '$1'],
  [/person$/, 'people'],
  [/child$/, 'children'],
  [/(?<!hu|ger|ro|sha|talis)man$/, 'men'],
  [/^(f|t)oo(t|th)$/, '$1ee$2'],
  [/^goose$/, 'geese'],
  [/^(m|l)ouse$/, '$1ice'],
  [/^ox$/, 'oxen'],
  [/^(criteri|phenomen)on$/, '$1a'],
  [/^(matr|append)ix$/, '$1ices'],
  [/^quiz$/, 'quizzes'],
  [/(kni|wi|^li)fe$/, '$1ves'],
  [/(cal|hal|el|lea|loa|wol|thie)f$/, '$1ves'],
  [/(potat|tomat|her|mang|mosquit|ech|carg)o$/, '$1oes'],
  [/(s|x)is$/, '$1es'],
  [/(ss|us|is|^gas|alias|canvas|atlas|^lens|x|z|sh|(?<!stoma|epo|te)ch)$/, '$1es'],
  // Any other word that ends so, such as `settings` or `news`, is its own plural.
  [/s$/, 's'],
  [/([^aeiou]|qu)y$/, '$1ies'],
];

/** The plural of a phrase. In one such as `bill of sale`, it is the first noun that changes. */
export function pluralOf(phrase: string): string {
  const [, head = '', noun = phrase, tail = ''] = /^(.*?)(\S+)( of .*)?$/.exec(phrase) ?? [];
  const [pattern, replacement] = pluralRules.find(([rule]) => rule.test(noun)) ?? [/$/, 's'];
  return head + noun.replace(pattern, replacement) + tail;
}
