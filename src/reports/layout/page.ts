/**
 * A laid-out page, as plain data. Lengths are in points, from the top left corner. Nothing is left
 * to measure or decide, so every output shows the same thing.
 */

export interface Page {
  readonly width: number;
  readonly height: number;
  readonly margins: Sides<number>;
  /** In the order of painting. A frame comes before the elements that lie in it. */
  readonly elements: readonly PageElement[];
  /** The headers, footers and background whose design shows data, even if two pages read the same. */
  readonly dataSections: readonly Section[];
}

export type PageElement =
  TextElement | ImageElement | LineElement | ShapeElement | FrameElement | GapElement;

/** `#rrggbb` in lower case, or `#rrggbbaa` where it lets something through. */
export type Color = string;

export interface Sides<T> {
  readonly top: T;
  readonly right: T;
  readonly bottom: T;
  readonly left: T;
}

/** A stroke, centred on the edge that it draws. Its width is above zero. */
export interface Pen {
  readonly width: number;
  readonly style: 'solid' | 'dashed' | 'dotted' | 'double';
  readonly color: Color;
}

/** The padding lies inside the element's bounds, and the borders lie on them. */
export interface Box {
  readonly padding: Sides<number>;
  readonly borders: Sides<Pen | undefined>;
}

export type Section =
  | 'background'
  | 'title'
  | 'pageHeader'
  | 'columnHeader'
  | 'groupHeader'
  | 'detail'
  | 'groupFooter'
  | 'columnFooter'
  | 'pageFooter'
  | 'summary'
  | 'noData';

export interface Bounds {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

interface Placed extends Bounds {
  /** The band of the outermost report in which it was printed. */
  readonly section: Section;
}

export interface Font {
  /** As the report names it, such as `SansSerif` or `Times New Roman`. */
  readonly family: string;
  readonly size: number;
  readonly bold: boolean;
  readonly italic: boolean;
}

export interface TextStyle {
  readonly font: Font;
  readonly color: Color;
  readonly underline: boolean;
  readonly strikeThrough: boolean;
}

export type HorizontalAlignment = 'left' | 'center' | 'right' | 'justified';
export type VerticalAlignment = 'top' | 'middle' | 'bottom';

export interface TextRun {
  /** It holds no line break and no tab. */
  readonly text: string;
  /** From the left of the text's area. */
  readonly x: number;
  readonly width: number;
  /** The element's own style, unless markup has changed it. */
  readonly style: TextStyle;
  /** How far a superscript lies above the baseline. It is negative for a subscript. */
  readonly rise?: number;
  readonly background?: Color;
}

export interface TextLine {
  /** From the top of the text's area. */
  readonly baseline: number;
  readonly runs: readonly TextRun[];
  /** What justifying adds to each space. The runs' places and widths include it. */
  readonly wordSpacing: number;
}

/** What a text stands for, so that a spreadsheet can hold a real number or date. */
export type TypedValue =
  /** `digits` is exact, with a point and no exponent, such as `-1234.50`. */
  | { readonly kind: 'number'; readonly digits: string; readonly pattern: string | undefined }
  /** `wallClock` is the time that a clock in the report's zone shows, in milliseconds as if in UTC. */
  | { readonly kind: 'date'; readonly wallClock: number; readonly pattern: string | undefined }
  | { readonly kind: 'boolean'; readonly value: boolean };

export interface TextElement extends Placed {
  readonly kind: 'text';
  /** Without markup, and not broken into lines. It includes an end that did not fit and is not drawn. */
  readonly text: string;
  /**
   * The lines that fit, already aligned in the text's area, which is the bounds less the padding.
   * For rotated text the area is turned with the text, so `left` and `right` swap its sides.
   */
  readonly lines: readonly TextLine[];
  readonly style: TextStyle;
  readonly horizontal: HorizontalAlignment;
  readonly vertical: VerticalAlignment;
  /** `left` reads from the bottom upwards, and `right` from the top downwards. */
  readonly rotation: 'none' | 'left' | 'right' | 'upside-down';
  readonly background: Color | undefined;
  readonly box: Box;
  readonly value: TypedValue | undefined;
  /** An `http`, `https` or `mailto` address. */
  readonly link: string | undefined;
}

/** One file is one object wherever it is shown, so an output can store it once. */
export interface Picture {
  readonly format: 'png' | 'jpeg';
  readonly bytes: Uint8Array;
  /** In pixels. */
  readonly width: number;
  readonly height: number;
}

export interface ImageElement extends Placed {
  readonly kind: 'image';
  readonly picture: Picture;
  /** Where the whole picture goes on the page. Clip it to the bounds less the padding. */
  readonly drawn: Bounds;
  readonly background: Color | undefined;
  readonly box: Box;
  readonly link: string | undefined;
}

/** A line that is 1 high is level, and one that is 1 wide is upright: each runs along its middle. */
export interface LineElement extends Placed {
  readonly kind: 'line';
  /** Whether a slanting line goes down or up from its left end. */
  readonly direction: 'down' | 'up';
  readonly pen: Pen;
}

export interface ShapeElement extends Placed {
  readonly kind: 'rectangle' | 'ellipse';
  /** Of a rectangle's corners. */
  readonly radius: number;
  readonly background: Color | undefined;
  readonly pen: Pen | undefined;
}

/** Only a background and borders. What it holds follows it on the page. */
export interface FrameElement extends Placed {
  readonly kind: 'frame';
  readonly background: Color | undefined;
  readonly box: Box;
}

/** The place of something that cannot be drawn. An output marks it, and shows the label. */
export interface GapElement extends Placed {
  readonly kind: 'gap';
  /** Such as `Not supported: pieChart`. */
  readonly label: string;
}
