import type { BuiltInTable } from './signature.ts';

const sms = ['object recipient', 'attribute numberAttribute', 'key text'] as const;

export const conversationBuiltIns = {
  'Mez:sms#conversation': {
    parameters: [...sms, 'conversation? conversation'],
    returns: 'uuid',
    effect: 'writes',
    doc: 'The same, in the conversation with this id or, given `true`, in any.',
    guessed: true,
  },
  'MezSms:send': {
    parameters: [...sms, 'conversation? [conversation]'],
    returns: 'uuid',
    effect: 'writes',
    doc: 'As `Mez:sms`, but opens a conversation with the number unless it is given `false`.',
    guessed: true,
  },
  'MezSms:getConversationId': {
    parameters: ['string? numberOrId'],
    returns: 'uuid',
    effect: 'reads',
    doc: "The id of the open conversation with a number, or with an SMS's recipient, or null.",
    guessed: true,
  },
  'MezSms:endConversation': {
    parameters: ['string? numberOrId'],
    returns: 'void',
    effect: 'writes',
    doc: "Ends the conversation with this id, with a number, or with an SMS's recipient.",
    guessed: true,
  },
} as const satisfies BuiltInTable;
