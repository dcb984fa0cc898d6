import type { BuiltInTable } from './signature.ts';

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
  },
  'Math:round#places': {
    parameters: ['decimal x', 'int places'],
    returns: 'decimal',
    effect: 'pure',
    doc: 'Rounds to a number of decimal places. A half goes away from zero.',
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
