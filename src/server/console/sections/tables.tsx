import pg from 'pg';
import { counted } from '../../../model/index.ts';
import { parseUuid } from '../../../runtime/index.ts';
import {
  Badge,
  Button,
  Card,
  DataTable,
  EmptyState,
  Notice,
  type TableColumn,
  TextField,
} from '../../ui/index.ts';
import { countRows, paging } from '../paging.tsx';
import { paths, withQuery } from '../paths.ts';
import type { ConsoleRequest, Page, Section } from '../section.ts';
import { filterOf, type Listing, type ListedColumn, listingsOf, readRows } from '../table-rows.ts';

const columns = [
  { heading: 'Name' },
  { heading: 'Table' },
  { heading: 'Rows', kind: 'number' } as const,
];

const pathOf = (name: string) => `${paths.tables}/${name}`;

/** A script's view can fail where a table cannot, as when it has never been refreshed. */
function databaseMessageOf(error: unknown): string {
  if (error instanceof pg.DatabaseError) return error.message;
  throw error;
}

export const tables: Section = {
  path: paths.tables,
  label: 'Tables',
  icon: 'table',
  summary: 'Page through the rows that the app has stored.',
  statistic: ({ runtime }) =>
    counted(listingsOf(runtime).filter((each) => !each.builtIn).length, 'table'),

  async show({ runtime }) {
    const group = async (title: string, builtIn: boolean) => {
      const rows = [];
      for (const listing of listingsOf(runtime).filter((each) => each.builtIn === builtIn)) {
        const { name, table, kind, source } = listing;
        const count = await countRows(runtime.database, `${source} t`).catch(databaseMessageOf);
        rows.push([
          <>
            <a href={pathOf(name)}>{name}</a> {kind && <Badge>{kind}</Badge>}
          </>,
          <code>{table}</code>,
          count.toLocaleString('en'),
        ]);
      }
      const empty = <EmptyState icon="table" title="The app has no persistent object" />;
      return (
        <Card flush title={title}>
          <div class="console-list">
            <DataTable label={title} columns={columns} rows={rows} empty={empty} />
          </div>
        </Card>
      );
    };
    return { content: await Promise.all([group("The app's own", false), group('Built in', true)]) };
  },

  async showItem(consoleRequest) {
    const listing = listingsOf(consoleRequest.runtime).find(
      ({ name }) => name === consoleRequest.item,
    );
    if (!listing) return undefined;
    return rowsPage(consoleRequest, listing).catch((error: unknown) => ({
      title: listing.name,
      content: <Notice tone="error">{databaseMessageOf(error)}</Notice>,
    }));
  },
};

async function rowsPage(consoleRequest: ConsoleRequest, listing: Listing): Promise<Page> {
  const { runtime, field } = consoleRequest;
  const path = pathOf(listing.name);
  const query = { search: field('search'), id: parseUuid(field('id')) ?? '', sort: field('sort') };
  const filter = filterOf(listing, query);
  const total = await countRows(runtime.database, filter.text, filter.values);
  const { range, pager } = paging(consoleRequest, total, path, query);
  const rows = await readRows(runtime.database, listing, filter, query.sort, range);

  const headings = listing.columns.map(({ heading, kind }): TableColumn => {
    const isAscending = query.sort === heading;
    return {
      heading,
      kind: kind === 'int' || kind === 'bigint' || kind === 'decimal' ? 'number' : undefined,
      sorted: isAscending ? 'ascending' : query.sort === `-${heading}` ? 'descending' : undefined,
      sort: { href: withQuery(path, { ...query, sort: isAscending ? `-${heading}` : heading }) },
    };
  });
  const cells = rows.map((row) =>
    listing.columns.map((column, position) => (
      <Cell column={column} text={row[position] ?? null} />
    )),
  );
  const isFiltered = filter.values.length > 0;
  const empty = <EmptyState title={isFiltered ? 'No row matches' : 'The table is empty'} />;
  const actions = (
    <form class="console-inline" action={path} role="search">
      <TextField
        id="search"
        name="search"
        type="search"
        label="Search"
        placeholder="Search"
        hideLabel
        value={query.search}
      />
      <Button icon="search">Search</Button>
      {isFiltered && <Button href={path}>All rows</Button>}
    </form>
  );
  const content = (
    <Card flush>
      <div class="console-rows">
        <DataTable label={listing.name} columns={headings} rows={cells} empty={empty} />
      </div>
      {pager}
    </Card>
  );
  const description = `${runtime.database.schema}.${listing.table}, as stored. Times are in UTC.`;
  return { title: listing.name, description, actions, content };
}

function Cell({ column, text }: { readonly column: ListedColumn; readonly text: string | null }) {
  if (text === null) return <i class="muted">null</i>;
  if (column.target !== undefined) {
    return (
      <a href={withQuery(pathOf(column.target), { id: text })} title={text}>
        <code>{text.slice(0, 8)}…</code>
      </a>
    );
  }
  return column.kind === 'uuid' ? (
    <code class="console-id" title={text}>
      {text}
    </code>
  ) : (
    <>{text}</>
  );
}
