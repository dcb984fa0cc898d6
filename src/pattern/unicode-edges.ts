/** JavaScript does not list the members of a Unicode class, but it can search for them. */
const known = new Map<string, readonly number[]>();

/** Side by side, surrogates would pair up. Every class holds all of them or none. */
const [firstSurrogate, afterSurrogates] = [0xd800, 0xe000];
const afterLastPoint = 0x110000;
const pointsAtOnce = 0x800;

/** The code points at which a JavaScript character class may start or stop, given its members. */
export function unicodeEdges(members: string): readonly number[] {
  const edges = known.get(members) ?? search(new RegExp(`[${members}]+`, 'gu'));
  known.set(members, edges);
  return edges;
}

function search(run: RegExp): number[] {
  const edges = [firstSurrogate, afterSurrogates];
  const points = new Array<number>(pointsAtOnce);
  for (let first = 0; first < afterLastPoint; first += pointsAtOnce) {
    if (first === firstSurrogate) continue;
    for (let i = 0; i < pointsAtOnce; i++) points[i] = first + i;
    const width = first > 0xffff ? 2 : 1;
    for (const { 0: found, index } of String.fromCodePoint(...points).matchAll(run)) {
      edges.push(first + index / width, first + (index + found.length) / width);
    }
  }
  return edges;
}
