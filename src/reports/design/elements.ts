import { readComponent } from './components.ts';
import type { Context } from './context.ts';
import type { Element, EvaluationTime, Hyperlink, Placement } from './design.ts';
import { constructorArgument } from './expression-reader.ts';
import { isWebAddress, relativePath } from './file-names.ts';
import { gap, readPlacement } from './placement.ts';
import { readGroupMoment } from './read-dataset.ts';
import { readSubreport } from './subreports.ts';
import type { XmlNode } from './xml.ts';

/** Each element is compared with all the others, to find what it pushes down. */
const elementLimit = 2000;

/** Reads the elements in a band, a frame or a cell. */
export function readElements(
  context: Context,
  parent: XmlNode,
  groups: readonly number[] = [],
): Element[] {
  const { reader } = context;
  const names = parent.children.filter(isElement).map(({ name }) => name);
  if (names.length > elementLimit)
    reader.report('invalid', parent, `<${parent.name}> may hold at most ${elementLimit} elements.`);
  return reader
    .children(parent, 'elementGroup', ...new Set(names))
    .flatMap((node) =>
      node.name === 'elementGroup'
        ? readElements(context, node, [...groups, node.offset])
        : [readElement(context, node, groups)],
    );
}

const isElement = (node: XmlNode): boolean =>
  /^(staticText|textField|image|line|rectangle|ellipse|frame|subreport)$/.test(node.name) ||
  node.children.some(({ name }) => name === 'reportElement' || name === 'chart');

function readElement(context: Context, node: XmlNode, groups: readonly number[]): Element {
  const { reader } = context;
  const placement = readPlacement(context, reader.child(node, 'chart') ?? node, groups);
  switch (node.name) {
    case 'staticText':
    case 'textField':
      return readText(context, node, placement);
    case 'image':
      return readImage(context, node, placement);
    case 'line': {
      const direction = reader.choice(node, 'direction', { TopDown: 'down', BottomUp: 'up' });
      return {
        ...placement,
        kind: 'graphic',
        figure: { kind: 'line', direction: direction ?? 'down' },
        width: Math.max(1, placement.width),
        height: Math.max(1, placement.height),
      };
    }
    case 'rectangle':
    case 'ellipse':
      return { kind: 'graphic', figure: { kind: node.name }, ...placement };
    case 'break': {
      const of = reader.choice(node, 'type', { Page: 'page', Column: 'column' }) ?? 'page';
      return { ...placement, kind: 'break', of, x: 0, width: 1e9, height: 1 };
    }
    case 'frame': {
      const borders = reader.choice(node, 'borderSplitType', {
        NoBorders: false,
        DrawBorders: true,
      });
      const elements = readElements(context, node);
      return { kind: 'frame', elements, bordersWhenSplit: borders ?? false, ...placement };
    }
    case 'subreport':
      return readSubreport(context, node, placement);
    case 'componentElement':
      return readComponent(context, node, placement, readElements);
    default:
      return gap(context, node, placement, `<${node.name}>`);
  }
}

function readText(context: Context, node: XmlNode, placement: Placement): Element {
  const { reader, expressions } = context;
  if (placement.layers.findLast((layer) => layer.attributes.markup)?.attributes.markup === 'rtf')
    return gap(context, node, placement, 'text in RTF');
  const stretches = reader.flag(node, 'isStretchWithOverflow');
  const adjustment = reader.choice(node, 'textAdjust', {
    CutText: 'cut',
    StretchHeight: 'stretch',
    ScaleFont: 'shrink',
  });
  return {
    kind: 'text',
    content:
      node.name === 'staticText'
        ? (reader.child(node, 'text')?.text ?? '')
        : expressions.value(reader.child(node, 'textFieldExpression')),
    pattern: expressions.value(reader.child(node, 'patternExpression')),
    overflow: adjustment ?? (stretches ? 'stretch' : 'cut'),
    time: readTime(context, node),
    link: readLink(context, node),
    ...placement,
  };
}

function readImage(context: Context, node: XmlNode, placement: Placement): Element {
  const { reader, expressions } = context;
  const written = reader.child(node, 'imageExpression');
  const source = expressions.value(constructorArgument(written, 'ByteArrayInputStream') ?? written);
  const onError =
    reader.choice(node, 'onErrorType', { Error: 'fail', Blank: 'blank', Icon: 'gap' }) ?? 'fail';
  const name = source?.constant;
  if (source && name) {
    if (isWebAddress(name)) return gap(context, node, placement, 'an image from the network');
    if (/\.(svg|gif|tiff?|bmp|webp)$/i.test(name))
      return gap(context, node, placement, 'an image other than PNG or JPEG');
    reader.files.push({ kind: 'image', path: relativePath('image', name), at: source.at });
  }
  const [time, link] = [readTime(context, node), readLink(context, node)];
  return { kind: 'image', source, onError, time, link, ...placement };
}

function readTime({ reader, dataset }: Context, node: XmlNode): EvaluationTime {
  const time = reader.choice(node, 'evaluationTime', {
    Now: 'now',
    Report: 'report',
    Page: 'page',
    Column: 'column',
    Group: 'group',
    Band: 'band',
    Auto: 'auto',
    Master: 'master',
  });
  const names = dataset.groups.map(({ name }) => name);
  return readGroupMoment(reader, node, time, 'evaluationGroup', names) ?? 'now';
}

function readLink({ reader, expressions }: Context, node: XmlNode): Hyperlink | undefined {
  const type = reader.text(node, 'hyperlinkType');
  const reference = reader.child(node, 'hyperlinkReferenceExpression');
  const when = expressions.condition(reader.child(node, 'hyperlinkWhenExpression'));
  const address = type === 'Reference' ? expressions.value(reference) : undefined;
  return address && { address, when };
}
