import type { BuiltInTable } from './signature.ts';

// Helium checks the types of no assertion's arguments, so a wrong one fails its test, not the build.
export const assertionBuiltIns = {
  'Assert:isEqual': {
    parameters: ['comparable expected', 'comparable actual', 'string? message'],
    returns: 'void',
    effect: 'pure',
    doc: 'Fails the test unless the two are equal.',
  },
  'Assert:isNotEqual': {
    parameters: ['comparable unexpected', 'comparable actual', 'string? message'],
    returns: 'void',
    effect: 'pure',
    doc: 'Fails the test if the two are equal.',
  },
  'Assert:isTrue': {
    parameters: ['any actual', 'string? message'],
    returns: 'void',
    effect: 'pure',
    doc: 'Fails the test unless the value is true.',
  },
  'Assert:isFalse': {
    parameters: ['any actual', 'string? message'],
    returns: 'void',
    effect: 'pure',
    doc: 'Fails the test unless the value is false.',
  },
  'Assert:isNull': {
    parameters: ['any actual', 'string? message'],
    returns: 'void',
    effect: 'pure',
    doc: 'Fails the test unless the value is null.',
  },
  'Assert:isNotNull': {
    parameters: ['any actual', 'string? message'],
    returns: 'void',
    effect: 'pure',
    doc: 'Fails the test if the value is null.',
  },
  'Assert:isBoth': {
    parameters: ['any first', 'any second', 'string? message'],
    returns: 'void',
    effect: 'pure',
    doc: 'Fails the test unless both are true.',
  },
  'Assert:isEither': {
    parameters: ['any first', 'any second', 'string? message'],
    returns: 'void',
    effect: 'pure',
    doc: 'Fails the test unless at least one is true.',
  },
  'Assert:isGreater': {
    parameters: ['comparable limit', 'comparable actual', 'string? message'],
    returns: 'void',
    effect: 'pure',
    doc: 'Fails the test unless the second is greater than the first.',
  },
  'Assert:isGreaterOrEqual': {
    parameters: ['comparable limit', 'comparable actual', 'string? message'],
    returns: 'void',
    effect: 'pure',
    doc: 'Fails the test unless the second is at least the first.',
  },
  'Assert:isLess': {
    parameters: ['comparable limit', 'comparable actual', 'string? message'],
    returns: 'void',
    effect: 'pure',
    doc: 'Fails the test unless the second is less than the first.',
  },
  'Assert:isLessOrEqual': {
    parameters: ['comparable limit', 'comparable actual', 'string? message'],
    returns: 'void',
    effect: 'pure',
    doc: 'Fails the test unless the second is at most the first.',
  },
} as const satisfies BuiltInTable;
