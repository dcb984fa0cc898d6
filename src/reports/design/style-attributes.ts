/** What a style or an element says of its appearance. Each attribute is inherited on its own. */
import type { Reader } from './reader.ts';
import type { XmlNode } from './xml.ts';

type Stated<T> = { readonly [Key in keyof T]?: NonNullable<T[Key]> };

export type StyleAttributes = Stated<ReturnType<typeof readAll>>;

/** The XML elements that hold the attributes. A `<style>` holds most of them itself. */
export interface StyleNodes {
  readonly common: XmlNode | undefined;
  readonly own: XmlNode;
  readonly text: XmlNode | undefined;
  readonly font: XmlNode | undefined;
  readonly graphic: XmlNode | undefined;
}

const horizontal = {
  Left: 'left',
  Center: 'center',
  Right: 'right',
  Justified: 'justified',
} as const;
const vertical = { Top: 'top', Middle: 'middle', Bottom: 'bottom', Justified: 'top' } as const;

const largestFont = 1000;

/** The pens of the oldest reports, each a width with a style. */
const namedPens = {
  None: { width: 0 },
  Thin: { width: 0.5 },
  '1Point': { width: 1 },
  '2Point': { width: 2 },
  '4Point': { width: 4 },
  Dotted: { width: 1, style: 'dashed' },
} as const;

export function readStyleAttributes(reader: Reader, nodes: StyleNodes): StyleAttributes {
  const stated = Object.entries(readAll(reader, nodes)).filter(([, value]) => value !== undefined);
  return Object.fromEntries(stated);
}

function readAll(reader: Reader, { common, own, text, font, graphic }: StyleNodes) {
  const hAlign = reader.choice(own, 'hAlign', horizontal);
  const vAlign = reader.choice(own, 'vAlign', vertical);
  const pen = readPen(reader, graphic, 'pen', 'pen');
  const size = reader.size(font, font === own ? 'fontSize' : 'size');
  const styled = reader.flag(text, 'isStyledText') ? ('styled' as const) : undefined;
  return {
    opaque: reader.choice(common, 'mode', { Opaque: true, Transparent: false }),
    forecolor: reader.color(common, 'forecolor'),
    backcolor: reader.color(common, 'backcolor'),
    radius: reader.size(own, 'radius'),
    pattern: reader.text(own, 'pattern'),
    blankWhenNull: reader.flag(own, 'isBlankWhenNull'),
    scale: reader.choice(own, 'scaleImage', {
      Clip: 'clip',
      FillFrame: 'fill',
      RetainShape: 'fit',
      RealHeight: 'real',
      RealSize: 'real',
    }),
    imageHorizontal: reader.choice(own, 'hImageAlign', horizontal) ?? hAlign,
    imageVertical: reader.choice(own, 'vImageAlign', vertical) ?? vAlign,
    horizontal:
      reader.choice(text, 'textAlignment', horizontal) ??
      reader.choice(text, 'hTextAlign', horizontal) ??
      hAlign,
    vertical:
      reader.choice(text, 'verticalAlignment', vertical) ??
      reader.choice(text, 'vTextAlign', vertical) ??
      vAlign,
    rotation: reader.choice(text, 'rotation', {
      None: 'none',
      Left: 'left',
      Right: 'right',
      UpsideDown: 'upside-down',
    }),
    markup:
      reader.choice(text, 'markup', { none: 'none', styled: 'styled', html: 'html', rtf: 'rtf' }) ??
      styled,
    family: reader.text(font, 'fontName'),
    size: size && Math.min(size, largestFont),
    bold: reader.flag(font, 'isBold'),
    italic: reader.flag(font, 'isItalic'),
    underline: reader.flag(font, 'isUnderline'),
    strikeThrough: reader.flag(font, 'isStrikeThrough'),
    penWidth: pen.width,
    penStyle: pen.style,
    penColor: pen.color,
    ...readParagraph(reader, text),
    ...readBox(reader, reader.child(own, 'box')),
  };
}

function readParagraph(reader: Reader, text: XmlNode | undefined) {
  const paragraph = reader.child(text, 'paragraph');
  const spacings = {
    Single: 'single',
    '1_1_2': 'one-and-a-half',
    Double: 'double',
    AtLeast: 'at-least',
    Fixed: 'fixed',
    Proportional: 'proportional',
  } as const;
  return {
    lineSpacing:
      reader.choice(paragraph, 'lineSpacing', spacings) ??
      reader.choice(text, 'lineSpacing', spacings),
    lineSpacingSize: reader.size(paragraph, 'lineSpacingSize'),
    firstLineIndent: reader.number(paragraph, 'firstLineIndent'),
    leftIndent: reader.number(paragraph, 'leftIndent'),
    rightIndent: reader.number(paragraph, 'rightIndent'),
    spacingBefore: reader.size(paragraph, 'spacingBefore'),
    spacingAfter: reader.size(paragraph, 'spacingAfter'),
    tabWidth: reader.size(paragraph, 'tabStopWidth'),
  };
}

/** What is said of a whole box counts for each side, and so outranks what a side inherits. */
function readBox(reader: Reader, box: XmlNode | undefined) {
  const all = readPen(reader, box, 'pen', 'border');
  const padding = reader.size(box, 'padding');
  const side = (name: string) => {
    const { width, style, color } = readPen(reader, box, `${name}Pen`, `${name}Border`);
    return {
      padding: reader.size(box, `${name}Padding`) ?? padding,
      width: width ?? all.width,
      style: style ?? all.style,
      color: color ?? all.color,
    };
  };
  const [top, right, bottom, left] = [side('top'), side('right'), side('bottom'), side('left')];
  return {
    ...prefixed('top', top),
    ...prefixed('right', right),
    ...prefixed('bottom', bottom),
    ...prefixed('left', left),
  };
}

function prefixed<Prefix extends string, T extends object>(prefix: Prefix, values: T) {
  const entries = Object.entries(values).map(([key, value]) => [
    `${prefix}.${key}`,
    value as unknown,
  ]);
  return Object.fromEntries(entries) as { [Key in keyof T & string as `${Prefix}.${Key}`]: T[Key] };
}

function readPen(reader: Reader, holder: XmlNode | undefined, element: string, attribute: string) {
  const pen = reader.child(holder, element);
  const named: { width: number; style?: 'dashed' } | undefined = reader.choice(
    holder,
    attribute,
    namedPens,
  );
  return {
    width: reader.size(pen, 'lineWidth') ?? named?.width,
    style:
      reader.choice(pen, 'lineStyle', {
        Solid: 'solid',
        Dashed: 'dashed',
        Dotted: 'dotted',
        Double: 'double',
      }) ?? named?.style,
    color: reader.color(pen, 'lineColor') ?? reader.color(holder, `${attribute}Color`),
  };
}
