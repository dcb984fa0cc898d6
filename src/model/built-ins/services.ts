import type { BuiltInTable } from './signature.ts';

export const identityBuiltIns = {
  'role.invite': {
    parameters: ['role user', 'string mobileNumber'],
    returns: 'void',
    effect: 'writes',
    doc: 'Saves the object and lets the owner of the number sign in as it.',
  },
  'role.invite#email': {
    parameters: ['role user', 'string mobileNumber', 'string? emailAddress'],
    returns: 'void',
    effect: 'writes',
    doc: 'The same, with the invitation sent by e-mail too.',
  },
  'role.removeRole': {
    parameters: ['role user'],
    returns: 'void',
    effect: 'writes',
    doc: "Ends the user's access in this role.",
  },
  'role.forcePasswordReset': {
    parameters: ['role user'],
    returns: 'void',
    effect: 'writes',
    doc: 'Makes the user choose a new password at their next sign-in.',
  },
} as const satisfies BuiltInTable;

export const messagingBuiltIns = {
  'Mez:sms': {
    parameters: ['object recipient', 'attribute numberAttribute', 'key text'],
    returns: 'uuid',
    effect: 'writes',
    doc: 'Sends an SMS once the transaction commits, and returns its id.',
  },
  'role.notify': {
    parameters: ['role user', 'key description', 'key sms', 'key subject', 'key body'],
    returns: 'void',
    effect: 'writes',
    doc: 'Sends the user an SMS and an e-mail.',
  },
  'roles.notify': {
    parameters: ['role[] users', 'key description', 'key sms', 'key subject', 'key body'],
    returns: 'void',
    effect: 'writes',
    doc: 'Sends each user an SMS and an e-mail.',
  },
  'Mez:email': {
    parameters: [
      'recipient? recipient',
      'key description',
      'key subject',
      'key body',
      'report... reports',
    ],
    returns: 'void',
    effect: 'writes',
    doc: 'Sends an e-mail once the transaction commits, with each report of `builtin-reports/` as a PDF.',
  },
  'Mez:email#template': {
    parameters: [
      'recipient? recipient',
      'key description',
      'key subject',
      'key body',
      'report... reports',
      'EMAIL_TEMPLATES template',
    ],
    returns: 'void',
    effect: 'writes',
    doc: 'The same, laid out by a template.',
  },
  'Mez:emailAttach': {
    parameters: [
      'recipient? recipient',
      'key description',
      'key subject',
      'key body',
      'attachment... attachments',
    ],
    returns: 'void',
    effect: 'writes',
    doc: 'Sends an e-mail with named reports attached.',
  },
  'Mez:emailAttach#template': {
    parameters: [
      'recipient? recipient',
      'key description',
      'key subject',
      'key body',
      'attachment... attachments',
      'EMAIL_TEMPLATES template',
    ],
    returns: 'void',
    effect: 'writes',
    doc: 'The same, laid out by a template.',
  },
  'Mez:emailCsv': {
    parameters: [
      'recipient? recipient',
      'key description',
      'key subject',
      'key body',
      'object[] objects',
      'string... attributes',
    ],
    returns: 'void',
    effect: 'writes',
    doc: 'Sends an e-mail with the objects attached as a CSV file.',
    ours: true,
  },
  'Mez:emailCsv#recipient-first': {
    parameters: [
      'recipient? recipient',
      'object[] objects',
      'key description',
      'key subject',
      'key body',
      'file-option? [option]',
    ],
    returns: 'void',
    effect: 'writes',
    doc: "The same, with all the attributes. The option is the file's name, or whether it has headings.",
    guessed: true,
  },
  'Mez:emailCsv#objects-first': {
    parameters: [
      'object[] objects',
      'recipient? recipient',
      'key description',
      'key subject',
      'key body',
      'file-option? [option]',
    ],
    returns: 'void',
    effect: 'writes',
    doc: 'The same.',
    guessed: true,
  },
} as const satisfies BuiltInTable;

export const paymentBuiltIns = {
  'object.pay': {
    parameters: ['object payer', 'object payee', 'string currency', 'int amount'],
    returns: 'uuid',
    effect: 'writes',
    doc: 'Starts a payment once the transaction commits, and returns its id.',
  },
  'object.payWithRef': {
    parameters: [
      'object payer',
      'object payee',
      'string currency',
      'int amount',
      'string? reference',
      'string? message',
    ],
    returns: 'uuid',
    effect: 'writes',
    doc: 'The same, with a reference and a message.',
  },
  'Mez:requestPaymentStatus': {
    parameters: ['uuid paymentId'],
    returns: 'void',
    effect: 'writes',
    doc: "Asks the provider for the payment's status.",
  },
} as const satisfies BuiltInTable;

export const outboundBuiltIns = {
  'api:get': {
    parameters: ['MezApiRequest request'],
    returns: 'MezApiResponse',
    effect: 'calls-out',
    doc: 'Sends a `GET` request and waits for the reply.',
  },
  'api:post': {
    parameters: ['MezApiRequest request'],
    returns: 'MezApiResponse',
    effect: 'calls-out',
    doc: 'Sends a `POST` request and waits for the reply.',
  },
  'api:put': {
    parameters: ['MezApiRequest request'],
    returns: 'MezApiResponse',
    effect: 'calls-out',
    doc: 'Sends a `PUT` request and waits for the reply.',
  },
  'api:delete': {
    parameters: ['MezApiRequest request'],
    returns: 'MezApiResponse',
    effect: 'calls-out',
    doc: 'Sends a `DELETE` request and waits for the reply.',
  },
} as const satisfies BuiltInTable;
