import type { BuiltInTable } from './signature.ts';

export const platformBuiltIns = {
  'String:translate': {
    parameters: ['key key'],
    returns: 'string',
    effect: 'pure',
    doc: "The key's message in the acting user's language, with its placeholders filled.",
  },
  'Mez:log': {
    parameters: ['key? message'],
    returns: 'void',
    effect: 'pure',
    doc: "Writes a message, or a key's translation, to the log as `INFO`.",
  },
  'Mez:log#key': {
    parameters: ['string key', 'key? message'],
    returns: 'void',
    effect: 'pure',
    doc: "The same, under this key in place of the function's name.",
  },
  'Mez:warn': {
    parameters: ['key? message'],
    returns: 'void',
    effect: 'pure',
    doc: "Writes a message, or a key's translation, to the log as `WARNING`.",
  },
  'Mez:error': {
    parameters: ['key? message'],
    returns: 'void',
    effect: 'pure',
    doc: "Writes a message, or a key's translation, to the log as `SEVERE`.",
  },
  'Mez:alert': {
    parameters: ['key key', 'key [detail]'],
    returns: 'void',
    effect: 'pure',
    doc: 'Shows a message to the user after the action.',
  },
  'Mez:alertWarn': {
    parameters: ['key key', 'key [detail]'],
    returns: 'void',
    effect: 'pure',
    doc: 'Shows a warning to the user after the action.',
  },
  'Mez:alertError': {
    parameters: ['key key', 'key [detail]'],
    returns: 'void',
    effect: 'pure',
    doc: 'Shows an error to the user after the action.',
  },
  'Mez:downloadFile': {
    parameters: ['blob file'],
    returns: 'void',
    effect: 'reads',
    doc: "Sends the blob to the user's browser after the action.",
    ours: true,
  },
  'Mez:downloadFile#attribute': {
    parameters: ['object holder', 'attribute blobAttribute', 'string? [fileName]'],
    returns: 'void',
    effect: 'reads',
    doc: "The same for an object's blob, under its own name or this one.",
    guessed: true,
  },
  'Mez:downloadFile#flag': {
    parameters: ['object holder', 'attribute blobAttribute', 'bool? flag'],
    returns: 'void',
    effect: 'reads',
    doc: 'The same. The flag has no effect.',
    guessed: true,
  },
  'Mez:userRole': {
    parameters: [],
    returns: 'string',
    effect: 'pure',
    doc: "The acting role's name: `__web_services__` in an outside API call, `__scheduler__` in a job.",
  },
  'api:setStatusCode': {
    parameters: ['int code'],
    returns: 'void',
    effect: 'pure',
    doc: 'Sets the HTTP status of the reply to an inbound API call.',
  },
  'Helium:platform': {
    parameters: [],
    returns: 'HELIUM_PLATFORM',
    effect: 'pure',
    doc: 'Always `HELIUM_PLATFORM.Server`.',
  },
} as const satisfies BuiltInTable;
