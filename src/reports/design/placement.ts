import type { Context } from './context.ts';
import type { Graphic, Placement } from './design.ts';
import { readStyleAttributes } from './style-attributes.ts';
import type { XmlNode } from './xml.ts';

/** Reads what all elements have: their `<reportElement>` and their appearance. */
export function readPlacement(
  context: Context,
  node: XmlNode,
  groups: readonly number[],
): Placement {
  const { reader, expressions, styles } = context;
  const common = reader.child(node, 'reportElement');
  if (!common) reader.report('invalid', node, `<${node.name}> has no <reportElement>.`);
  const text = reader.child(node, 'textElement');
  const graphic = reader.child(node, 'graphicElement');
  const font = reader.child(text, 'font');
  const stretches = {
    NoStretch: 'none',
    RelativeToBandHeight: 'container-height',
    ContainerHeight: 'container-height',
    ContainerBottom: 'container-bottom',
    RelativeToTallestObject: 'group-height',
    ElementGroupHeight: 'group-height',
    ElementGroupBottom: 'group-bottom',
  } as const;
  return {
    at: reader.position(node),
    x: reader.number(common, 'x') ?? 0,
    y: reader.number(common, 'y') ?? 0,
    width: reader.size(common, 'width') ?? 0,
    height: reader.size(common, 'height') ?? 0,
    position:
      reader.choice(common, 'positionType', {
        FixRelativeToTop: 'top',
        Float: 'float',
        FixRelativeToBottom: 'bottom',
      }) ?? 'top',
    stretch:
      reader.choice(common, 'stretchType', stretches) ??
      reader.choice(graphic, 'stretchType', stretches) ??
      'none',
    groups,
    printWhen: expressions.condition(reader.child(common, 'printWhenExpression')),
    printsRepeatedValues: reader.flag(common, 'isPrintRepeatedValues') ?? true,
    printsInFirstWholeBand: reader.flag(common, 'isPrintInFirstWholeBand') ?? false,
    printsOnOverflow: reader.flag(common, 'isPrintWhenDetailOverflows') ?? false,
    printsWithGroup: reader.text(common, 'printWhenGroupChanges'),
    removesBlankLine: reader.flag(common, 'isRemoveLineWhenBlank') ?? false,
    layers: [
      ...styles.layers(common, expressions),
      { attributes: readStyleAttributes(reader, { common, own: node, text, font, graphic }) },
    ],
  };
}

/** The placement of something that a component makes, for which JRXML has no `<reportElement>`. */
export function plainPlacement(at: Placement['at'], width: number, height: number): Placement {
  return {
    at,
    x: 0,
    y: 0,
    width,
    height,
    position: 'float',
    stretch: 'none',
    groups: [],
    printWhen: undefined,
    printsRepeatedValues: true,
    printsInFirstWholeBand: false,
    printsOnOverflow: false,
    printsWithGroup: undefined,
    removesBlankLine: false,
    layers: [],
  };
}

/** Warns that `node` cannot be drawn, and gives the gap that takes its place. */
export function gap(
  { reader }: Context,
  node: XmlNode,
  placement: Placement,
  what: string,
): Graphic {
  reader.skip(node);
  reader.report('unsupported', node, `A marked gap is shown for ${what}, which is not supported.`);
  return {
    kind: 'graphic',
    figure: { kind: 'gap', label: `Not supported: ${what}` },
    ...placement,
  };
}
