/** What a fill puts on a page. It is smaller than a `PageElement`, can be moved, and may be late. */
import type { Graphic } from '../design/design.ts';
import type { Look } from './look.ts';
import type { Picture, Section, TypedValue } from './page.ts';
import type { RichText } from './text/markup.ts';

export interface Mark {
  x: number;
  y: number;
  section: Section;
  readonly width: number;
  readonly height: number;
  readonly look: Look;
  readonly content: Content | Late;
}

export interface TextContent extends RichText {
  readonly kind: 'text';
  readonly value: TypedValue | undefined;
  readonly link: string | undefined;
  /** Whether the font is made smaller until the text fits. */
  readonly shrinks: boolean;
}

export interface ImageContent {
  readonly kind: 'image';
  readonly picture: Picture | undefined;
  /** Whether it is a file, and so the same object on other pages. */
  readonly shared: boolean;
  readonly link: string | undefined;
}

export type Content =
  | TextContent
  | ImageContent
  | Graphic['figure']
  /** A frame that is split has no border where it is cut. */
  | { readonly kind: 'frame'; readonly top: boolean; readonly bottom: boolean };

export interface PagePosition {
  /** From 1. */
  readonly number: number;
  readonly total: number;
}

/** Content that is known only after its place is, such as the Y of "Page X of Y". */
export interface Late {
  readonly kind: 'late';
  /** Whether it needs the number of pages, which is known only at the very end. */
  readonly needsTotal: boolean;
  /** It is set once its evaluation time has come. */
  content: ((page: PagePosition) => Content | Promise<Content>) | undefined;
}

/** One page's marks. For a subreport, it is what goes on one page of its parent. */
export interface Sheet {
  readonly marks: Mark[];
  /** Down to the end of its last band, with the bottom margin. */
  readonly height: number;
}

export function moveMarks(marks: readonly Mark[], dx: number, dy: number): void {
  for (const mark of marks) {
    mark.x += dx;
    mark.y += dy;
  }
}

export function gapFor(what: string): Content {
  return { kind: 'gap', label: `Not supported: ${what}` };
}
