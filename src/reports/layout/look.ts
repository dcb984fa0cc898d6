import type { Element } from '../design/design.ts';
import type { StyleAttributes } from '../design/style-attributes.ts';
import { outcomeOf, type Scope } from './data/scope.ts';
import type { Box, Color, Pen, Sides, TextStyle } from './page.ts';

/** An element's appearance, once its styles are applied. Equal looks of an element are one object. */
export interface Look {
  readonly attributes: StyleAttributes;
  readonly style: TextStyle;
  readonly background: Color | undefined;
  readonly box: Box;
  /** Of a line or a shape. */
  readonly pen: Pen | undefined;
}

const known = new WeakMap<Element['layers'], Map<string, Look>>();

/** Gives the function that finds an element's look for a row. */
export function looksOf(element: Element): (scope: Scope) => Look {
  const looks = known.get(element.layers) ?? new Map<string, Look>();
  known.set(element.layers, looks);
  const conditional = element.layers.filter(({ when }) => when);
  return (scope) => {
    let key = '';
    for (const { when } of conditional)
      key += outcomeOf(() => scope.holds(when)) === true ? '1' : '0';
    let look = looks.get(key);
    if (!look) {
      const attributes = element.layers
        .filter((layer) => key[conditional.indexOf(layer)] !== '0')
        .reduce<StyleAttributes>((merged, layer) => ({ ...merged, ...layer.attributes }), {});
      looks.set(key, (look = lookOf(attributes, element.kind === 'graphic')));
    }
    return look;
  };
}

/** Unless they say otherwise, shapes are opaque and all else is transparent. */
function lookOf(attributes: StyleAttributes, isShape: boolean): Look {
  const { forecolor: color = '#000000', backcolor = '#ffffff', opaque = isShape } = attributes;
  const { family = 'SansSerif', size = 10, bold = false, italic = false } = attributes;
  const { underline = false, strikeThrough = false } = attributes;
  const pen = (width: number, style: Pen['style'] = 'solid', own = color) =>
    width > 0 ? { width, style, color: own } : undefined;
  return {
    attributes,
    style: { font: { family, size, bold, italic }, color, underline, strikeThrough },
    background: opaque ? backcolor : undefined,
    box: {
      padding: bySide((side) => attributes[`${side}.padding`] ?? 0),
      borders: bySide((side) =>
        pen(
          attributes[`${side}.width`] ?? 0,
          attributes[`${side}.style`],
          attributes[`${side}.color`],
        ),
      ),
    },
    pen: pen(attributes.penWidth ?? 1, attributes.penStyle, attributes.penColor),
  };
}

function bySide<T>(of: (side: keyof Sides<T>) => T): Sides<T> {
  return { top: of('top'), right: of('right'), bottom: of('bottom'), left: of('left') };
}
