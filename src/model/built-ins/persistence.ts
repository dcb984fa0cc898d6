import type { BuiltInTable } from './signature.ts';

export const persistenceBuiltIns = {
  'T:new': {
    parameters: ['type T'],
    returns: 'T',
    effect: 'pure',
    doc: 'A new object with a random `_id` and null attributes.',
  },
  'T:read': {
    parameters: ['type T', 'uuid? id'],
    returns: 'T',
    effect: 'reads',
    doc: 'The stored object with this id, or null.',
  },
  'T:delete': {
    parameters: ['type T', 'T? object'],
    returns: 'void',
    effect: 'writes',
    doc: 'Deletes the object, clears references to it and removes its links.',
  },
  'T:delete#id': {
    parameters: ['type T', 'uuid? id'],
    returns: 'void',
    effect: 'writes',
    doc: 'Deletes the object with this id, if there is one.',
  },
  'T:user': {
    parameters: ['type T'],
    returns: 'T',
    effect: 'reads',
    doc: "The acting user's object, or null if they act in another role.",
  },
  'object.save': {
    parameters: ['T object'],
    returns: 'void',
    effect: 'writes',
    doc: 'Validates and stores the object, and the unsaved objects that it is related to.',
  },
  'sql:query': {
    parameters: ['sql statement', 'any... arguments'],
    returns: 'rows',
    effect: 'reads',
    doc: 'Runs a `SELECT` on first use. Each `?` takes an argument, and columns fill the attributes of the same name.',
  },
  'sql:execute': {
    parameters: ['sql statement', 'any... arguments'],
    returns: 'int',
    effect: 'writes',
    doc: 'Runs a statement and returns the number of rows it changed. Each `?` takes an argument.',
  },
  'Blob:fromString': {
    parameters: ['string? base64'],
    returns: 'blob',
    effect: 'pure',
    doc: 'The blob whose bytes the base64 text spells.',
  },
  'Blob:wrapFromString': {
    parameters: ['string? base64', 'string? fileName', 'string? mediaType'],
    returns: 'blob',
    effect: 'pure',
    doc: 'The same, with a file name and a media type, which may come in either order.',
    guessed: true,
  },
  'Blob:toString': {
    parameters: ['blob? blob'],
    returns: 'string',
    effect: 'reads',
    doc: "The blob's bytes in base64.",
  },
} as const satisfies BuiltInTable;
