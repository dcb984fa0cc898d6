/** Arranges a table's cells as the bands of a report. Which columns show is known only at fill time. */
import type {
  Band,
  Design,
  Frame,
  GroupLayout,
  Subreport,
  TableColumn,
} from '../../design/design.ts';
import type { Scope } from '../data/scope.ts';

type Table = Extract<Subreport['source'], { kind: 'table' }>;

export function tableDesign({ design, columns: all }: Table, scope: Scope): Design {
  const columns = shown(all, scope);
  const row = (key: string): Band | undefined => {
    const { cells, height } = arrange(columns, key, 0, 0);
    if (cells.length === 0) return undefined;
    const elements = cells.map((cell): Frame => {
      const endsRow = cell.y + cell.height === height;
      return { ...cell, stretch: endsRow ? 'container-bottom' : 'group-height', groups: [cell.y] };
    });
    return { at: design.at, height, split: 'prevent', printWhen: undefined, elements };
  };
  const rows = (key: string) => [row(key) ?? []].flat();
  const [pageFooter, summary] = [row('columnFooter'), row('tableFooter')];
  // On the last page, the column footer comes before the table footer.
  const ending = pageFooter &&
    summary && {
      afterDetails: pageFooter,
      lastPageFooter: { ...summary, height: 0, elements: [] },
    };
  const [title, columnHeader] = [row('tableHeader'), row('columnHeader')];
  return {
    ...design,
    bands: { ...design.bands, title, columnHeader, pageFooter, summary, ...ending },
    details: rows('detailCell'),
    groups: design.groups.map((group): GroupLayout => ({
      ...group,
      headers: rows(`groupHeader ${group.name}`),
      footers: rows(`groupFooter ${group.name}`),
    })),
  };
}

/** A group of columns is as wide as those of its columns that show. */
function shown(columns: readonly TableColumn[], scope: Scope): TableColumn[] {
  return columns.flatMap((column) => {
    if (!scope.holds(column.printWhen)) return [];
    if (!column.columns) return column;
    const inner = shown(column.columns, scope);
    const width = inner.reduce((sum, each) => sum + each.width, 0);
    return inner.length > 0 ? { ...column, columns: inner, width } : [];
  });
}

/** The cell of a group of columns lies above their cells in a header, and below them in a footer. */
function arrange(columns: readonly TableColumn[], key: string, left: number, top: number) {
  const isFooter = /^\w+Footer/.test(key);
  const cells: Frame[] = [];
  let [x, height] = [left, 0];
  for (const { width, cells: own, columns: inner = [] } of columns) {
    const cell = own.get(key);
    const ownHeight = cell?.height ?? 0;
    const below = arrange(inner, key, x, isFooter ? top : top + ownHeight);
    if (cell) cells.push({ ...narrowed(cell, width), x, y: isFooter ? top + below.height : top });
    cells.push(...below.cells);
    height = Math.max(height, ownHeight + below.height);
    x += width;
  }
  return { cells, height };
}

function narrowed(cell: Frame, width: number): Frame {
  if (width === cell.width) return cell;
  const scale = width / cell.width;
  const elements = cell.elements.map((element) => ({
    ...element,
    x: Math.round(element.x * scale),
    width: Math.round(element.width * scale),
  }));
  return { ...cell, width, elements };
}
