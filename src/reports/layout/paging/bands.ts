import type { Band, Design, GroupLayout, SingleBand } from '../../design/design.ts';
import { BandFill } from '../elements/band.ts';
import type { ReportHost } from '../elements/host.ts';
import type { Section } from '../page.ts';

/** The bands of one fill. */
export interface Bands extends Readonly<Partial<Record<SingleBand, BandFill>>> {
  readonly details: readonly BandFill[];
  readonly groups: readonly GroupBands[];
  readonly all: readonly BandFill[];
}

export interface GroupBands {
  readonly layout: GroupLayout;
  readonly headers: readonly BandFill[];
  readonly footers: readonly BandFill[];
}

export function createBands({ bands, details, groups }: Design, host: ReportHost): Bands {
  const all: BandFill[] = [];
  const create = (band: Band, section: Section) => {
    const fill = new BandFill(band, section, host);
    all.push(fill);
    return fill;
  };
  const single = (band: Band | undefined, section: Section) => band && create(band, section);
  return {
    background: single(bands.background, 'background'),
    title: single(bands.title, 'title'),
    pageHeader: single(bands.pageHeader, 'pageHeader'),
    columnHeader: single(bands.columnHeader, 'columnHeader'),
    columnFooter: single(bands.columnFooter, 'columnFooter'),
    pageFooter: single(bands.pageFooter, 'pageFooter'),
    lastPageFooter: single(bands.lastPageFooter, 'pageFooter'),
    afterDetails: single(bands.afterDetails, 'summary'),
    summary: single(bands.summary, 'summary'),
    noData: single(bands.noData, 'noData'),
    details: details.map((band) => create(band, 'detail')),
    groups: groups.map((layout) => ({
      layout,
      headers: layout.headers.map((band) => create(band, 'groupHeader')),
      footers: layout.footers.map((band) => create(band, 'groupFooter')),
    })),
    all,
  };
}
