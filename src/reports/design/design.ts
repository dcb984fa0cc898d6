/** A report as its JRXML describes it, checked and with its expressions compiled. */
import type { Sides } from '../layout/page.ts';
import type { Calculation, Dataset, Moment } from './dataset.ts';
import type { Expression } from './expression.ts';
import type { Position } from './outline.ts';
import type { StyleAttributes } from './style-attributes.ts';

export interface Design {
  readonly at: Position;
  readonly dataset: Dataset;
  readonly width: number;
  readonly height: number;
  readonly margins: Sides<number>;
  readonly columns: Columns;
  readonly whenNoData: 'no-pages' | 'blank-page' | 'no-detail' | 'no-data-band';
  readonly ignoresPagination: boolean;
  readonly titleOnOwnPage: boolean;
  readonly summaryOnOwnPage: boolean;
  readonly summaryHasPageBands: boolean;
  readonly columnFooterFloats: boolean;
  readonly bands: Readonly<Partial<Record<SingleBand, Band>>>;
  readonly details: readonly Band[];
  /** The outermost first. */
  readonly groups: readonly GroupLayout[];
}

/** `afterDetails` is not in JRXML. It is a table's column footer, where that precedes its table footer. */
export type SingleBand =
  | 'background'
  | 'title'
  | 'pageHeader'
  | 'columnHeader'
  | 'columnFooter'
  | 'pageFooter'
  | 'lastPageFooter'
  | 'afterDetails'
  | 'summary'
  | 'noData';

export interface Columns {
  readonly count: number;
  readonly width: number;
  readonly spacing: number;
  /** Whether rows go across the columns before they go down. */
  readonly across: boolean;
  readonly rightToLeft: boolean;
}

export interface GroupLayout {
  readonly name: string;
  readonly headers: readonly Band[];
  readonly footers: readonly Band[];
  readonly startsPage: boolean;
  readonly startsColumn: boolean;
  readonly resetsPageNumber: boolean;
  readonly reprintsOnPage: boolean;
  readonly reprintsOnColumn: boolean;
  readonly minimumHeight: number;
  readonly minimumDetails: number;
  readonly keepsTogether: boolean;
  readonly preventsOrphanFooter: boolean;
  readonly footerPosition: 'normal' | 'stack' | 'force' | 'collate';
}

export interface Band {
  readonly at: Position;
  readonly height: number;
  readonly split: 'stretch' | 'prevent' | 'immediate';
  readonly printWhen: Expression | undefined;
  readonly elements: readonly Element[];
}

/** One step of an element's appearance. A later layer overrides an earlier one. */
export interface StyleLayer {
  readonly attributes: StyleAttributes;
  readonly when?: Expression;
}

export interface Placement {
  readonly at: Position;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly position: 'top' | 'float' | 'bottom';
  readonly stretch:
    'none' | 'container-height' | 'container-bottom' | 'group-height' | 'group-bottom';
  /** Identifies each `<elementGroup>` around it, the outermost first. */
  readonly groups: readonly number[];
  readonly printWhen: Expression | undefined;
  readonly printsRepeatedValues: boolean;
  readonly printsInFirstWholeBand: boolean;
  readonly printsOnOverflow: boolean;
  readonly printsWithGroup: string | undefined;
  readonly removesBlankLine: boolean;
  readonly layers: readonly StyleLayer[];
}

export type EvaluationTime = Moment | 'now' | 'band' | 'auto' | 'master';

export interface Hyperlink {
  readonly address: Expression;
  readonly when: Expression | undefined;
}

export interface TextField extends Placement {
  readonly kind: 'text';
  /** A string is static text. */
  readonly content: Expression | string | undefined;
  readonly pattern: Expression | undefined;
  readonly overflow: 'cut' | 'stretch' | 'shrink';
  readonly time: EvaluationTime;
  readonly link: Hyperlink | undefined;
}

export interface Image extends Placement {
  readonly kind: 'image';
  readonly source: Expression | undefined;
  readonly onError: 'fail' | 'blank' | 'gap';
  readonly time: EvaluationTime;
  readonly link: Hyperlink | undefined;
}

export interface Graphic extends Placement {
  readonly kind: 'graphic';
  readonly figure:
    | { readonly kind: 'line'; readonly direction: 'down' | 'up' }
    | { readonly kind: 'rectangle' | 'ellipse' }
    | { readonly kind: 'gap'; readonly label: string };
}

export interface Break extends Placement {
  readonly kind: 'break';
  readonly of: 'page' | 'column';
}

export interface Frame extends Placement {
  readonly kind: 'frame';
  readonly elements: readonly Element[];
  readonly bordersWhenSplit: boolean;
}

/** A subreport, a list or a table: each is a report of its own, filled into the space that is left. */
export interface Subreport extends Placement {
  readonly kind: 'subreport';
  readonly source:
    | { readonly kind: 'file'; readonly name: Expression }
    | { readonly kind: 'list'; readonly design: Design }
    | { readonly kind: 'table'; readonly design: Design; readonly columns: readonly TableColumn[] };
  readonly parameters: readonly { readonly name: string; readonly value: Expression }[];
  readonly inheritsParameters: boolean;
  /** The number of rows of a `JREmptyDataSource`, which takes the place of the query. */
  readonly emptyRows: Expression | undefined;
  readonly returns: readonly ReturnValue[];
  readonly runsToBottom: boolean;
  readonly stretches: boolean;
}

export interface ReturnValue {
  readonly at: Position;
  readonly from: string;
  readonly to: string;
  readonly calculation: Calculation;
}

export interface TableColumn {
  readonly width: number;
  readonly printWhen: Expression | undefined;
  /** By the row's element, and for a group's row its name too: `detailCell`, `groupHeader Region`. */
  readonly cells: ReadonlyMap<string, Frame>;
  /** Those of a group of columns. */
  readonly columns: readonly TableColumn[] | undefined;
}

export type Element = TextField | Image | Graphic | Break | Frame | Subreport;
