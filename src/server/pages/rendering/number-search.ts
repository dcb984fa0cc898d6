/** Finds numbers by how they start, as they are shown or without their separators. */
import type { AttributePath, Selector } from '../../../model/index.ts';
import { type Context, decimalMarkOf, namesCoordinate } from '../../../runtime/index.ts';
import { mayBeThousands, readingsOf } from '../widgets/typed-numbers.ts';
import { allOf, anyOf, pathSelectorOf, type TextSearch } from './path-selectors.ts';

const largest = 2n ** 63n - 1n;

/** From `low` up to but not including `high`, without the sign. */
type Range<T> = readonly [low: T, high: T];

/** With a step of 10, 12 finds 12, 120 to 129, 1200 to 1299, and so on. */
function wholeRanges(start: bigint, step: bigint | undefined): Range<bigint>[] {
  const ranges: Range<bigint>[] = [];
  for (let low = start, high = low + 1n; low <= largest;) {
    ranges.push([low, high]);
    if (step === undefined || low === 0n) break;
    [low, high] = [low * step, high * step];
  }
  return ranges;
}

/** It also takes in what a page rounds up to it, which keeps at least two places. */
function fractionRange(whole: string, fraction: string): Range<number> {
  const units = BigInt(whole + fraction);
  const places = Math.max(fraction.length, 2) + 1;
  const scale = 10n ** BigInt(places - fraction.length);
  const bound = (scaled: bigint) => Math.max(0, Number(`${scaled}e-${places}`));
  return [bound(units * scale - 5n), bound((units + 1n) * scale)];
}

export async function numberSearchOf(context: Context, path: AttributePath): Promise<TextSearch> {
  const alongPath = await pathSelectorOf(context, path);
  const isDecimal = path.type.kind === 'decimal';
  // A coordinate is shown with a point in every locale.
  const isCoordinate = isDecimal && namesCoordinate(path.steps.at(-1)?.name ?? '');
  const shownMark = isDecimal ? decimalMarkOf(context.locale) : undefined;
  const type = { kind: isDecimal ? 'decimal' : 'bigint' } as const;

  function rangesOf(spelling: string, step: bigint | undefined): Range<number | bigint>[] {
    const [, whole, fraction] = /^-?(0|[1-9]\d*)(?:\.(\d+))?$/.exec(spelling) ?? [];
    if (whole === undefined) return [];
    if (fraction !== undefined) return isDecimal ? [fractionRange(whole, fraction)] : [];
    return wholeRanges(BigInt(whole), step).map(([low, high]) =>
      // The error of binary arithmetic can leave a value just short of the whole number shown.
      isDecimal ? [Number(low) * (1 - 1e-12), Number(high) * (1 - 1e-12)] : [low, high],
    );
  }

  function within(attribute: string, [low, high]: Range<number | bigint>, isNegative: boolean) {
    const compare = (operator: '>=' | '<=' | '<' | '>', value: number | bigint): Selector => ({
      kind: 'compare',
      attribute,
      operator,
      value: isNegative ? -value : value,
      type,
    });
    const ends = high > largest ? [] : [compare(isNegative ? '>' : '<', high)];
    const sign = isNegative ? [compare('<', isDecimal ? 0 : 0n)] : [];
    return allOf([compare(isNegative ? '<=' : '>=', low), ...ends, ...sign]);
  }

  return (position, text) => {
    const { plain, grouped } = readingsOf(text);
    const isGrouped =
      grouped !== undefined &&
      (!plain || (!isCoordinate && mayBeThousands(text, context.locale, shownMark)));
    const stepOf = (step: bigint) => (position === 'whole' ? undefined : step);
    const ranges = isGrouped
      ? rangesOf(grouped, stepOf(1000n))
      : rangesOf(plain ?? '', /[.,]$/.test(text) ? undefined : stepOf(10n));
    if (ranges.length === 0) return anyOf([]);
    const isNegative = (plain ?? grouped)?.startsWith('-') === true;
    return alongPath((attribute) =>
      anyOf(ranges.map((range) => within(attribute, range, isNegative))),
    );
  };
}
