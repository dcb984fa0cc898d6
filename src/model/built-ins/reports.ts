import type { BuiltInTable } from './signature.ts';

const parameters = ['DSL_REPORTS report', 'json? arguments', 'DSL_REPORT_FORMAT format'] as const;

export const reportBuiltIns = {
  'Mez:downloadReport': {
    parameters,
    returns: 'void',
    effect: 'reads',
    doc: "Has the browser download a report when the next page is shown. Throws if the report's `rolesAllowed` leaves out the acting role.",
  },
  'Mez:downloadReport#named': {
    parameters: [...parameters, 'string? fileName'],
    returns: 'void',
    effect: 'reads',
    doc: 'The same, under another name than that of the report.',
  },
  'Mez:generateReport': {
    parameters,
    returns: 'MezReportResult',
    effect: 'reads',
    doc: 'Makes a report as a blob, whatever the acting role is.',
  },
  'Mez:generateReport#named': {
    parameters: [...parameters, 'string? fileName'],
    returns: 'MezReportResult',
    effect: 'reads',
    doc: 'The same, under another name than that of the report.',
  },
} as const satisfies BuiltInTable;
