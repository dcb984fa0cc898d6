import { byteOrderMark, csvMediaType, csvRow } from '../../../../csv/index.ts';
import type { Table } from '../../../../model/index.ts';
import { type Context, toText } from '../../../../runtime/index.ts';
import { batchesOf, collectionOf, matching } from '../../rendering/collection-queries.ts';
import type { Download } from '../../widget.ts';
import { criteriaOf } from './criteria.ts';
import { cellTexts, exactly, sortOf } from './rows.ts';
import type { TableState } from './state.ts';

/** What the page showed when it offered the export. */
export type Shown = Readonly<{
  title: string;
  /** Of the visible columns, by id. */
  headings: Readonly<Record<string, string>>;
  searchable: boolean;
}>;

/** Every row that passes the filters, in the table's order. */
export async function exportOf(
  context: Context,
  table: Table,
  state: TableState,
  shown: Shown,
): Promise<Download> {
  const visible = table.columns.filter(({ id }) => Object.hasOwn(shown.headings, id));
  const columns = visible.filter(({ csvIgnore }) => !csvIgnore);
  const { selector } = await criteriaOf(context, visible, shown.searchable ? state : {});
  const collection = await matching(context, await collectionOf(context, table), selector);

  async function* content(): AsyncGenerator<string> {
    yield (
      byteOrderMark +
      (table.csvColumnHeader ? csvRow(columns.map(({ id }) => shown.headings[id] ?? '')) : '')
    );
    for await (const objects of batchesOf(
      context,
      collection,
      sortOf(context, table, visible, state),
    )) {
      yield (await cellTexts(context, columns, objects, exactly))
        .map((cells) => csvRow(cells))
        .join('');
    }
  }
  const now = toText(context, Date.now(), { kind: 'datetime' }).replaceAll(':', '');
  return { name: `${shown.title} ${now}.csv`, mediaType: csvMediaType, content: content() };
}
