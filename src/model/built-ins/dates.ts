import type { BuiltInTable } from './signature.ts';

export const dateBuiltIns = {
  'Date:now': {
    parameters: [],
    returns: 'datetime',
    effect: 'pure',
    doc: 'The present moment.',
  },
  'Date:today': {
    parameters: [],
    returns: 'date',
    effect: 'pure',
    doc: "The present day in the acting user's time zone.",
  },
  'Mez:now': {
    parameters: [],
    returns: 'datetime',
    effect: 'pure',
    doc: 'The same as `Date:now`.',
  },
  'Mez:today': {
    parameters: [],
    returns: 'date',
    effect: 'pure',
    doc: 'The same as `Date:today`.',
  },
  'Date:addSeconds': {
    parameters: ['datetime start', 'int seconds'],
    returns: 'datetime',
    effect: 'pure',
    doc: 'The moment that many seconds later.',
  },
  'Date:addDays': {
    parameters: ['datetime start', 'int days'],
    returns: 'datetime',
    effect: 'pure',
    doc: 'The same time of day, that many days later.',
  },
  'Date:addDays#date': {
    parameters: ['date start', 'int days'],
    returns: 'date',
    effect: 'pure',
    doc: 'The day that many days later.',
  },
  'Date:addMonths': {
    parameters: ['datetime start', 'int months'],
    returns: 'datetime',
    effect: 'pure',
    doc: 'The same day and time, that many months later, or the last day of a shorter month.',
  },
  'Date:addMonths#date': {
    parameters: ['date start', 'int months'],
    returns: 'date',
    effect: 'pure',
    doc: 'The same day, that many months later, or the last day of a shorter month.',
  },
  'Date:secondsBetween': {
    parameters: ['datetime start', 'datetime end'],
    returns: 'int',
    effect: 'pure',
    doc: 'The full seconds from start to end; negative if the end comes first.',
  },
  'Date:daysBetween': {
    parameters: ['datetime start', 'datetime end'],
    returns: 'int',
    effect: 'pure',
    doc: 'The full days from start to end; negative if the end comes first.',
  },
  'Date:monthsBetween': {
    parameters: ['datetime start', 'datetime end'],
    returns: 'int',
    effect: 'pure',
    doc: 'The full months from start to end; negative if the end comes first.',
  },
  'Date:extract': {
    parameters: ['datetime moment', 'string field'],
    returns: 'int',
    effect: 'pure',
    doc: 'The `"year"`, `"month"`, `"day"`, `"hour"`, `"minute"` or `"second"`, in the acting user\'s time zone.',
  },
  'Date:fromString': {
    parameters: ['string? text'],
    returns: 'date',
    effect: 'pure',
    doc: 'Reads `2024-03-09`, or gives null.',
  },
  'Date:fromTimeString': {
    parameters: ['string? text'],
    returns: 'datetime',
    effect: 'pure',
    doc: 'Reads `2024-3-9 14:05:00` with an optional zone name after it, or gives null.',
  },
  'Date:fromISOString': {
    parameters: ['string? text'],
    returns: 'date',
    effect: 'pure',
    doc: 'Reads an ISO 8601 date, or gives null.',
  },
  'Date:fromISOTimeString': {
    parameters: ['string? text'],
    returns: 'datetime',
    effect: 'pure',
    doc: 'Reads an ISO 8601 date and time, or gives null.',
  },
  'Date:fromUnixTimestamp': {
    parameters: ['bigint? milliseconds'],
    returns: 'datetime',
    effect: 'pure',
    doc: 'The moment that many milliseconds after the start of 1970 in UTC.',
  },
  'Date:fromUnixTimestamp#seconds': {
    parameters: ['int? seconds'],
    returns: 'datetime',
    effect: 'pure',
    doc: 'The same in seconds, since an `int` holds only 25 days of milliseconds.',
    ours: true,
  },
} as const satisfies BuiltInTable;
