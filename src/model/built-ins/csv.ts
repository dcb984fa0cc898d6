import type { BuiltInTable } from './signature.ts';

export const csvBuiltIns = {
  'T:fromCsv': {
    parameters: ['type T', 'blob? file'],
    returns: 'T[]',
    effect: 'reads',
    doc: 'One unsaved object for each row of the file.',
  },
  'T:fromCsvLine': {
    parameters: ['type T', 'string header', 'string line'],
    returns: 'T',
    effect: 'reads',
    doc: 'An unsaved object from one row and its header.',
  },
  'Mez:createBatch': {
    parameters: ['string? name', 'blob? file'],
    returns: 'MezBatch',
    effect: 'writes',
    doc: 'Stores the file as a `MezBatch` with a `MezBatchItem` for each row.',
  },
  'Mez:collectionCsv': {
    parameters: ['object[] objects', 'string... attributes'],
    returns: 'blob',
    effect: 'reads',
    doc: 'The objects as a CSV file: the named attributes, or all of them.',
    ours: true,
  },
  'Mez:collectionCsv#file': {
    parameters: ['object[] objects', 'string? fileName', 'bool? [headings]'],
    returns: 'blob',
    effect: 'reads',
    doc: 'A file of this name with all the attributes, and their names above them unless that is `false`.',
    guessed: true,
  },
  'Json:fromCsv': {
    parameters: ['blob? file'],
    returns: 'jsonarray',
    effect: 'reads',
    doc: 'One JSON object for each row of the file, keyed by the headers.',
    guessed: true,
  },
  'Json:fromCsvLine': {
    parameters: ['string header', 'string line'],
    returns: 'json',
    effect: 'pure',
    doc: 'A JSON object from one row and its header.',
  },
} as const satisfies BuiltInTable;
