/** The name that was most likely meant, for "did you mean". Undefined when none is close. */
export function closestName(typed: string, names: Iterable<string>): string | undefined {
  let closest: string | undefined;
  let limit = Math.max(1, Math.floor(typed.length / 3));
  for (const name of names) {
    if (Math.abs(name.length - typed.length) > limit) continue;
    const distance = editDistance(typed.toLowerCase(), name.toLowerCase());
    if (distance <= limit && distance < typed.length && !areOpposites(typed, name))
      [closest, limit] = [name, distance - 1];
  }
  return closest;
}

const negations = ['not', 'no', 'non', 'un', 'never', 'without'];

const antonyms = [
  ...['less greater', 'min max', 'asc desc', 'ascending descending', 'before after', 'true false'],
  ...['first last', 'begins ends', 'starts ends', 'lower upper', 'include exclude', 'show hide'],
  ...['enable disable', 'enabled disabled', 'encode decode', 'encrypt decrypt', 'open close'],
  ...['append prepend', 'get put', 'get set', 'from to', 'in out', 'on off', 'up down'],
  ...['minlen maxlen', 'minval maxval', 'import export', 'inbound outbound', 'male female'],
  ...['success failure', 'credit debit', 'increase decrease', 'expand exclude', 'left right'],
].map((pair) => pair.split(' '));

const wordsOf = (name: string) =>
  name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u);

/** Opposites are often spelt alike, and whoever took such a suggestion would invert their program. */
function areOpposites(first: string, second: string): boolean {
  if (first.toLowerCase() === second.toLowerCase()) return false;
  const [a, b] = [wordsOf(first), wordsOf(second)];
  const onlyIn = (words: string[], others: string[]) =>
    words.filter((word) => !others.includes(word));
  return opposes(onlyIn(a, b), onlyIn(b, a)) || opposes(onlyIn(b, a), onlyIn(a, b));
}

/** Takes the words that each name has and the other lacks. */
function opposes(own: readonly string[], other: readonly string[]): boolean {
  // A negation that is misspelt, or joined to the next word, still counts as one.
  const isNegated = (negation: string) =>
    other.some((word) => word.startsWith(negation) || editDistance(word, negation) <= 1);
  const isNegatingPrefix = (prefix: string) =>
    /^(not|non|un|in|dis|de)$/.test(prefix) && !other.includes(prefix);
  return own.some(
    (word) =>
      (negations.includes(word) && !isNegated(word)) ||
      other.some(
        (stem) =>
          (word.endsWith(stem) && isNegatingPrefix(word.slice(0, -stem.length))) ||
          antonyms.some(([one, opposite]) => word === one && stem === opposite),
      ),
  );
}

/** Insertions, deletions and replacements, and swaps of neighbours, which are the commonest slip. */
function editDistance(a: string, b: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        (last[j] ?? Infinity) + 1,
        (row[j - 1] ?? Infinity) + 1,
        (last[j - 1] ?? Infinity) + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? (beforeLast[j - 2] ?? Infinity) + 1 : Infinity,
      );
    }
    [beforeLast, last] = [last, row];
  }
  return last[b.length] ?? 0;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
