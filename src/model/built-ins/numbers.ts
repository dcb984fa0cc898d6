import type { BuiltInTable } from './signature.ts';

/** Those of Java, in the order of their constants in `BigDecimal`. */
export const roundingModes = [
  ...['UP', 'DOWN', 'CEILING', 'FLOOR', 'HALF_UP', 'HALF_DOWN', 'HALF_EVEN', 'UNNECESSARY'],
] as const;

export type RoundingMode = (typeof roundingModes)[number];

/** Takes `HALF_UP`, `ROUND_HALF_UP`, `halfUp` and `4` alike. */
export function roundingModeNamed(name: string): RoundingMode | undefined {
  const letters = (text: string) => text.toUpperCase().replace(/^ROUND|[\s_-]/g, '');
  return roundingModes.find((mode, at) => letters(mode) === letters(name) || `${at}` === name);
}

export const numberBuiltIns = {
  'Math:pow': {
    parameters: ['decimal base', 'decimal exponent'],
    returns: 'decimal',
    effect: 'pure',
    doc: 'The base raised to the exponent.',
  },
  'Math:sqrt': {
    parameters: ['decimal x'],
    returns: 'decimal',
    effect: 'pure',
    doc: 'The square root.',
  },
  'Math:random': {
    parameters: [],
    returns: 'decimal',
    effect: 'pure',
    doc: 'A random number from 0 up to, but not including, 1.',
  },
  'Math:floor': {
    parameters: ['decimal x'],
    returns: 'decimal',
    effect: 'pure',
    doc: 'The greatest whole number that is not above `x`.',
  },
  'Math:ceil': {
    parameters: ['decimal x'],
    returns: 'decimal',
    effect: 'pure',
    doc: 'The least whole number that is not below `x`.',
  },
  'Math:round': {
    parameters: ['decimal x'],
    returns: 'bigint',
    effect: 'pure',
    doc: 'The nearest whole number. A half goes away from zero.',
    ours: true,
  },
  'Math:round#places': {
    parameters: ['decimal x', 'int places'],
    returns: 'decimal',
    effect: 'pure',
    doc: 'Rounds to a number of decimal places. A half goes away from zero.',
  },
  'Math:round#mode': {
    parameters: ['decimal x', 'int places', 'rounding mode'],
    returns: 'decimal',
    effect: 'pure',
    doc: 'The same, in a rounding mode of Java, such as `"HALF_EVEN"` or `"DOWN"`.',
    guessed: true,
  },
  'Integer:fromString': {
    parameters: ['string? text'],
    returns: 'int',
    effect: 'pure',
    doc: 'The `int` that the text spells, or null.',
  },
  'Long:fromString': {
    parameters: ['string? text'],
    returns: 'bigint',
    effect: 'pure',
    doc: 'The `bigint` that the text spells, or null.',
  },
  'Decimal:fromString': {
    parameters: ['string? text'],
    returns: 'decimal',
    effect: 'pure',
    doc: 'The `decimal` that the text spells, or null.',
  },
  'Uuid:fromString': {
    parameters: ['string? text'],
    returns: 'uuid',
    effect: 'pure',
    doc: 'The `uuid` that the text spells, or null.',
  },
} as const satisfies BuiltInTable;
