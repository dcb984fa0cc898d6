import type { BuiltInTable } from './signature.ts';

export const jsonBuiltIns = {
  'json.jsonGet': {
    parameters: ['json object', 'string key'],
    returns: 'jsonvalue',
    effect: 'pure',
    doc: 'The value under the key, or null. It converts to the type that receives it.',
  },
  'json.jsonPut': {
    parameters: ['json object', 'string key', 'jsonvalue? value'],
    returns: 'void',
    effect: 'pure',
    doc: 'Sets the key. Everything that refers to this object sees the change.',
  },
  'json.jsonRemove': {
    parameters: ['json object', 'string key'],
    returns: 'void',
    effect: 'pure',
    doc: 'Removes the key.',
  },
  'json.jsonContains': {
    parameters: ['json object', 'string key'],
    returns: 'bool',
    effect: 'pure',
    doc: 'Whether the key is there, even with a null value.',
  },
  'json.jsonKeys': {
    parameters: ['json object'],
    returns: 'string[]',
    effect: 'pure',
    doc: 'The keys, in order.',
  },
} as const satisfies BuiltInTable;
