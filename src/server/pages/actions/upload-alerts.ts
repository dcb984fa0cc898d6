import { uploadNotesOf } from '../../../csv/index.ts';
import {
  type Alert,
  type Context,
  quoted,
  type RunFailure,
  ThrownError,
} from '../../../runtime/index.ts';
import { pageTranslator } from '../display-text.ts';

const [mostColumns, mostDoubts] = [12, 3];

/** One alert for all that an action has passed over or doubted in the CSV files that it read. */
export function uploadAlerts(context: Context): Alert[] {
  const { ignoredColumns, doubts } = uploadNotesOf(context);
  if (ignoredColumns.length + doubts.length === 0) return [];
  const translate = pageTranslator(context);
  const names = ignoredColumns.slice(0, mostColumns).map((name) => quoted(name));
  if (ignoredColumns.length > mostColumns) names.push('…');
  const lines = [
    names.length > 0 && translate('upload.ignored', { columns: names.join(', ') }),
    ...doubts.slice(0, mostDoubts),
    doubts.length > mostDoubts && translate('upload.more_doubts'),
  ];
  return [{ level: 'warning', text: lines.filter(Boolean).join('\n') }];
}

/** If a trigger has refused a row of a file, its alert is the last, and is given the row's line. */
export function withFileLine(context: Context, alerts: Alert[], { cause }: RunFailure): Alert[] {
  const line = cause instanceof ThrownError ? cause.fileLine : undefined;
  const last = alerts.at(-1);
  if (line === undefined || !last) return alerts;
  const text = pageTranslator(context)('upload.at_line', { line: String(line), reason: last.text });
  return alerts.with(-1, { ...last, text });
}
