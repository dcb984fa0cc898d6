import type { Context } from './context.ts';
import type { Band, Design, SingleBand } from './design.ts';
import { readElements } from './elements.ts';
import { readGroupLayout } from './group-layout.ts';
import type { XmlNode } from './xml.ts';

const singleBands = [
  'background',
  'title',
  'pageHeader',
  'columnHeader',
  'columnFooter',
  'pageFooter',
  'lastPageFooter',
  'summary',
  'noData',
] as const;

const columnLimit = 100;

/** Reads the page and the bands of a `<jasperReport>`. */
export function readReport(context: Context, root: XmlNode): Design {
  const { reader, dataset } = context;
  const flag = (name: string) => reader.flag(root, name) ?? false;
  const bands: Partial<Record<SingleBand, Band>> = {};
  for (const name of singleBands) {
    const band = reader.child(reader.child(root, name), 'band');
    if (band) bands[name] = readBand(context, band);
  }
  const design: Design = {
    at: reader.position(root),
    dataset,
    width: reader.size(root, 'pageWidth') ?? 595,
    height: reader.size(root, 'pageHeight') ?? 842,
    margins: {
      top: reader.size(root, 'topMargin') ?? 30,
      right: reader.size(root, 'rightMargin') ?? 20,
      bottom: reader.size(root, 'bottomMargin') ?? 30,
      left: reader.size(root, 'leftMargin') ?? 20,
    },
    columns: {
      count: Math.min(Math.trunc(reader.size(root, 'columnCount') ?? 1) || 1, columnLimit),
      width: reader.size(root, 'columnWidth') ?? 555,
      spacing: reader.size(root, 'columnSpacing') ?? 0,
      across: reader.choice(root, 'printOrder', { Vertical: false, Horizontal: true }) ?? false,
      rightToLeft: reader.choice(root, 'columnDirection', { LTR: false, RTL: true }) ?? false,
    },
    whenNoData:
      reader.choice(root, 'whenNoDataType', {
        NoPages: 'no-pages',
        BlankPage: 'blank-page',
        AllSectionsNoDetail: 'no-detail',
        NoDataSection: 'no-data-band',
      }) ?? 'no-pages',
    ignoresPagination: flag('isIgnorePagination'),
    titleOnOwnPage: flag('isTitleNewPage'),
    summaryOnOwnPage: flag('isSummaryNewPage'),
    summaryHasPageBands: flag('isSummaryWithPageHeaderAndFooter'),
    columnFooterFloats: flag('isFloatColumnFooter'),
    bands,
    details: readBands(context, root, 'detail'),
    groups: reader.children(root, 'group').map((group) => ({
      ...readGroupLayout(reader, group),
      headers: readBands(context, group, 'groupHeader'),
      footers: readBands(context, group, 'groupFooter'),
    })),
  };
  if (!design.ignoresPagination) checkHeights(context, design);
  return design;
}

function readBands(context: Context, parent: XmlNode, section: string): Band[] {
  const { reader } = context;
  return reader
    .children(reader.child(parent, section), 'band')
    .map((band) => readBand(context, band));
}

function readBand(context: Context, node: XmlNode): Band {
  const { reader, expressions } = context;
  const height = reader.size(node, 'height') ?? 0;
  const elements = readElements(context, node);
  for (const { at, y, height: own, kind } of elements)
    if (y + own > height && kind !== 'break')
      reader.report(
        'doubtful',
        at,
        `This element ends at ${y + own}, below its band, which is ${height} high.`,
        'Move it up, or make the band higher.',
      );
  const splits = { Stretch: 'stretch', Prevent: 'prevent', Immediate: 'immediate' } as const;
  const allowed = reader.flag(node, 'isSplitAllowed') ?? true;
  return {
    at: reader.position(node),
    height,
    split: reader.choice(node, 'splitType', splits) ?? (allowed ? 'stretch' : 'prevent'),
    printWhen: expressions.condition(reader.child(node, 'printWhenExpression')),
    elements,
  };
}

/** A band that is higher than any page can offer would start new pages for ever. */
function checkHeights({ reader }: Context, design: Design): void {
  const { bands, margins, groups } = design;
  const page = design.height - margins.top - margins.bottom;
  const around = [bands.pageHeader, bands.columnHeader, bands.columnFooter, bands.pageFooter];
  const column = around.reduce(
    (left, band) => left - (band?.printWhen ? 0 : (band?.height ?? 0)),
    page,
  );
  const check = (band: Band | undefined, room: number) => {
    if (band && band.height > room && band.split !== 'immediate')
      reader.report(
        'invalid',
        band.at,
        `This band is ${band.height} high, but a page has room for only ${Math.max(0, room)}.`,
        'Make it lower, or make the margins, headers and footers smaller.',
      );
  };
  for (const band of Object.values(bands)) check(band, page);
  for (const band of [...design.details, ...groups.flatMap((g) => [...g.headers, ...g.footers])])
    check(band, column);
}
