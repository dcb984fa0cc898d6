import type { ReportFormat } from '../../model/index.ts';

export const mediaTypes: Readonly<Record<ReportFormat, string>> = {
  html: 'text/html; charset=utf-8',
  pdf: 'application/pdf',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
};

const maxNameLength = 200;

/** The name ends as its format says, since a reader's computer goes by that. */
export function fileNameOf(name: string, format: ReportFormat): string {
  const stem = name
    .trim()
    .replace(/\.(pdf|xlsx?|html)$/i, '')
    .slice(0, maxNameLength)
    .replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}/\\]/gu, '_');
  return `${stem || 'report'}.${format}`;
}
