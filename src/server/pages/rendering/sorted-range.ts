import { expected } from '../../../model/index.ts';

/** Orders two positions. No two may be equal. */
type Comparison = (a: number, b: number) => number;

/**
 * The positions, of `count`, that a sort would put from `start` up to `end`. It sorts only those,
 * having found them by quickselect, so one page of a long list takes linear time wherever it is.
 */
export function sortedRange(count: number, compare: Comparison, start: number, end: number) {
  const positions = new Array<number>(count);
  for (let position = 0; position < count; position++) positions[position] = position;
  // The boundary that is nearer to an end of the list is found last, among what the other has left.
  if (start < count - end) {
    splitAt(positions, compare, end, 0, count);
    splitAt(positions, compare, start, 0, Math.min(end, count));
  } else {
    splitAt(positions, compare, start, 0, count);
    splitAt(positions, compare, end, start, count);
  }
  return positions.slice(start, end).sort(compare);
}

/** Arranges the items from `low` up to `high` so that those before `boundary` are the least. */
function splitAt(
  items: number[],
  compare: Comparison,
  boundary: number,
  low: number,
  high: number,
) {
  while (low < boundary && boundary < high) {
    const pivot = pivotFor(items, compare, boundary, low, high);
    let split = low;
    for (let index = low; index < high; index++) {
      const item = items[index] ?? 0;
      if (compare(item, pivot) > 0) continue;
      items[index] = items[split] ?? 0;
      items[split++] = item;
    }
    if (split <= boundary) low = split;
    else high = split;
  }
}

const maxSample = 64;

/**
 * An item that should end up just beyond the boundary, on its longer side, so that one pass is rid
 * of nearly all of that side. The sample is random, so that no order of the list is slow.
 */
function pivotFor(
  items: number[],
  compare: Comparison,
  boundary: number,
  low: number,
  high: number,
) {
  const length = high - low;
  const size = Math.min(maxSample, Math.ceil(Math.sqrt(length)));
  const sample = Array.from(
    { length: size },
    () => items[low + Math.floor(Math.random() * length)] ?? 0,
  ).sort(compare);
  const share = (boundary - low) / length;
  const margin = share < 0.5 ? size / 16 : -size / 16;
  return expected(sample[Math.floor(share * size + margin)], 'a pivot');
}
