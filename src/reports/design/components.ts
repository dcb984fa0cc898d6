/** Reads lists and tables, each as a small report of its own. */
import type { Context } from './context.ts';
import type { Design, Element, Frame, Placement, Subreport, TableColumn } from './design.ts';
import { gap, plainPlacement } from './placement.ts';
import { readStyleAttributes } from './style-attributes.ts';
import { readRun } from './subreports.ts';
import type { XmlNode } from './xml.ts';

type ReadElements = (context: Context, parent: XmlNode) => Element[];

/** The context of the report around a component, and that of the component's own dataset. */
interface Contexts {
  readonly outer: Context;
  readonly inner: Context;
  readonly readElements: ReadElements;
}

export function readComponent(
  outer: Context,
  element: XmlNode,
  placement: Placement,
  readElements: ReadElements,
): Element {
  const { reader, subDatasets } = outer;
  const [node] = reader.children(element, 'list', 'table');
  const datasetRun = reader.child(node, 'datasetRun');
  if (!node || !datasetRun)
    return gap(outer, element, placement, `<${(element.children.at(-1) ?? element).name}>`);
  const name = reader.required(datasetRun, 'subDataset');
  const subDataset = subDatasets.get(name);
  if (!subDataset) reader.unknown(datasetRun, 'subDataset', name, subDatasets.keys());
  const run = readRun(outer, datasetRun, 'datasetParameter', 'fromVariable');
  if (typeof run === 'string') return gap(outer, element, placement, run);

  const contexts = { outer, inner: { ...outer, ...subDataset }, readElements };
  const empty: Design = {
    at: placement.at,
    dataset: contexts.inner.dataset,
    width: placement.width,
    height: placement.height,
    margins: { top: 0, right: 0, bottom: 0, left: 0 },
    columns: { count: 1, width: placement.width, spacing: 0, across: false, rightToLeft: false },
    whenNoData: 'no-pages',
    ignoresPagination: false,
    titleOnOwnPage: false,
    summaryOnOwnPage: false,
    summaryHasPageBands: false,
    columnFooterFloats: false,
    bands: {},
    details: [],
    groups: contexts.inner.groups,
  };
  if (!subDataset) reader.skip(node);
  const read = node.name === 'list' ? readList : readTable;
  const source = subDataset
    ? read(contexts, node, empty)
    : { kind: 'list' as const, design: empty };
  return { kind: 'subreport', source, runsToBottom: false, stretches: true, ...run, ...placement };
}

function readList(contexts: Contexts, node: XmlNode, empty: Design): Subreport['source'] {
  const { inner, readElements } = contexts;
  const { reader } = inner;
  const contents = reader.child(node, 'listContents') ?? node;
  const across = reader.choice(node, 'printOrder', { Vertical: false, Horizontal: true }) ?? false;
  const width = reader.size(contents, 'width') || empty.width || 1;
  const fitting = Math.max(1, Math.floor(empty.width / width));
  const count = reader.flag(node, 'ignoreWidth') ? Infinity : fitting;
  const detail = {
    at: reader.position(contents),
    height: reader.size(contents, 'height') ?? 0,
    split: 'stretch',
    printWhen: undefined,
    elements: readElements(inner, contents),
  } as const;
  const columns = across ? { ...empty.columns, count, width, across } : empty.columns;
  return { kind: 'list', design: { ...empty, columns, details: [detail] } };
}

function readTable(contexts: Contexts, node: XmlNode, empty: Design): Subreport['source'] {
  const { inner, readElements } = contexts;
  const { reader } = inner;
  const noData = reader.child(node, 'noData');
  const whenNoData = reader.choice(node, 'whenNoDataType', {
    Blank: 'no-pages',
    AllSectionsNoDetail: 'no-detail',
    NoDataCell: 'no-data-band',
  });
  const cell = noData && readCell(inner, noData, empty.width, readElements);
  const design: Design = {
    ...empty,
    whenNoData: whenNoData ?? 'no-pages',
    bands: cell
      ? { noData: { ...cell, split: 'prevent', printWhen: undefined, elements: [cell] } }
      : {},
  };
  return { kind: 'table', design, columns: readColumns(contexts, node) };
}

function readColumns(contexts: Contexts, parent: XmlNode): TableColumn[] {
  const { outer, inner, readElements } = contexts;
  const { reader } = outer;
  const rows = ['tableHeader', 'columnHeader', 'detailCell', 'columnFooter', 'tableFooter'];
  return reader.children(parent, 'column', 'columnGroup').map((node) => {
    const width = reader.size(node, 'width') ?? 0;
    const cells = new Map<string, Frame>();
    for (const cell of reader.children(node, ...rows))
      cells.set(cell.name, readCell(inner, cell, width, readElements));
    for (const row of reader.children(node, 'groupHeader', 'groupFooter')) {
      const key = `${row.name} ${reader.required(row, 'groupName')}`;
      const cell = reader.child(row, 'cell');
      if (cell) cells.set(key, readCell(inner, cell, width, readElements));
    }
    return {
      width,
      cells,
      printWhen: outer.expressions.condition(reader.child(node, 'printWhenExpression')),
      columns: node.name === 'columnGroup' ? readColumns(contexts, node) : undefined,
    };
  });
}

function readCell(context: Context, node: XmlNode, width: number, read: ReadElements): Frame {
  const { reader, styles, expressions } = context;
  const height = reader.size(node, 'height') ?? 0;
  // The height already includes the rows that the cell spans.
  reader.size(node, 'rowSpan');
  const none = { common: undefined, text: undefined, font: undefined, graphic: undefined };
  const attributes = readStyleAttributes(reader, { own: node, ...none });
  const elements = read(context, node);
  const [first] = elements;
  const fillsCell = elements.length === 1 && first?.height === height && first.width === width;
  return {
    ...plainPlacement(reader.position(node), width, height),
    kind: 'frame',
    layers: [...styles.layers(node, expressions), { attributes }],
    elements: fillsCell ? [{ ...first, stretch: 'container-height' }] : elements,
    bordersWhenSplit: true,
  };
}
