import type { BuiltInTable } from './signature.ts';

export const stringBuiltIns = {
  'String:concat': {
    parameters: ['string?... parts'],
    returns: 'string',
    effect: 'pure',
    doc: 'Joins the parts. A null part counts as empty.',
  },
  'String:split': {
    parameters: ['string text', 'pattern separator'],
    returns: 'string[]',
    effect: 'pure',
    doc: 'Cuts the text at each match, and drops empty parts from the end.',
  },
  'String:length': {
    parameters: ['string text'],
    returns: 'int',
    effect: 'pure',
    doc: 'The number of UTF-16 code units.',
  },
  'String:substring': {
    parameters: ['string text', 'int first', 'int last'],
    returns: 'string',
    effect: 'pure',
    doc: 'The characters from `first` to `last`, both included, counting from 0.',
  },
  'String:lower': {
    parameters: ['string text'],
    returns: 'string',
    effect: 'pure',
    doc: 'The text in lower case.',
  },
  'String:upper': {
    parameters: ['string text'],
    returns: 'string',
    effect: 'pure',
    doc: 'The text in upper case.',
  },
  'String:startsWith': {
    parameters: ['string text', 'string prefix'],
    returns: 'bool',
    effect: 'pure',
    doc: 'Whether the text starts with the prefix.',
  },
  'String:endsWith': {
    parameters: ['string text', 'string suffix'],
    returns: 'bool',
    effect: 'pure',
    doc: 'Whether the text ends with the suffix.',
  },
  'String:indexOf': {
    parameters: ['string text', 'string part'],
    returns: 'int',
    effect: 'pure',
    doc: 'Where the part first occurs, or null if it does not.',
  },
  'String:join': {
    parameters: ['string[] parts', 'string separator'],
    returns: 'string',
    effect: 'pure',
    doc: 'The parts with the separator between them. A null part counts as empty.',
  },
  'String:regexMatch': {
    parameters: ['string text', 'pattern pattern'],
    returns: 'bool',
    effect: 'pure',
    doc: 'Whether the pattern matches the whole text.',
  },
  'String:regexFind': {
    parameters: ['string text', 'pattern pattern'],
    returns: 'bool',
    effect: 'pure',
    doc: 'Whether the pattern matches anywhere in the text.',
  },
  'String:regexFind#group': {
    parameters: ['string text', 'pattern pattern', 'int group'],
    returns: 'string',
    effect: 'pure',
    doc: 'That group of the first match, where 0 is the whole match, or null.',
    guessed: true,
  },
  'String:regexReplaceFirst': {
    parameters: ['string text', 'pattern pattern', 'string replacement'],
    returns: 'string',
    effect: 'pure',
    doc: 'Replaces the first match. `$1` in the replacement is the first group.',
  },
  'String:regexReplaceAll': {
    parameters: ['string text', 'pattern pattern', 'string replacement'],
    returns: 'string',
    effect: 'pure',
    doc: 'Replaces every match. `$1` in the replacement is the first group.',
  },
  'String:replaceAll': {
    parameters: ['string text', 'string part', 'string replacement'],
    returns: 'string',
    effect: 'pure',
    doc: 'Replaces every occurrence of the part. No character is special.',
  },
  'String:urlEncode': {
    parameters: ['string text'],
    returns: 'string',
    effect: 'pure',
    doc: 'Encodes the text as an HTML form does, in UTF-8.',
  },
  'String:urlDecode': {
    parameters: ['string text'],
    returns: 'string',
    effect: 'pure',
    doc: 'Reverses `urlEncode`.',
  },
} as const satisfies BuiltInTable;
