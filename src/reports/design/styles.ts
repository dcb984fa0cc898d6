import type { StyleLayer } from './design.ts';
import type { ExpressionReader } from './expression-reader.ts';
import type { Reader } from './reader.ts';
import { readStyleAttributes, type StyleAttributes } from './style-attributes.ts';
import type { XmlNode } from './xml.ts';

/** A `<style>`. Its conditions are compiled where it is used, since each dataset has its own names. */
export interface NamedStyle {
  readonly name: string;
  readonly node: XmlNode;
  readonly parent: string | undefined;
  readonly isDefault: boolean;
  readonly attributes: StyleAttributes;
  readonly conditions: readonly { when: XmlNode | undefined; attributes: StyleAttributes }[];
}

export function readStyles(reader: Reader, root: XmlNode): NamedStyle[] {
  const attributesOf = (node: XmlNode | undefined) =>
    node
      ? readStyleAttributes(reader, {
          common: node,
          own: node,
          text: node,
          font: node,
          graphic: node,
        })
      : {};
  return reader.children(root, 'style').map((node) => ({
    name: reader.text(node, 'name') ?? '',
    node,
    parent: reader.text(node, 'style'),
    isDefault: reader.flag(node, 'isDefault') ?? false,
    attributes: attributesOf(node),
    conditions: reader.children(node, 'conditionalStyle').map((conditional) => ({
      when: reader.child(conditional, 'conditionExpression'),
      attributes: attributesOf(reader.child(conditional, 'style')),
    })),
  }));
}

export class StyleSheet {
  private readonly byName: ReadonlyMap<string, NamedStyle>;
  private readonly defaultStyle: NamedStyle | undefined;

  /** A sheet that is not `complete` lacks its templates, so a name that it lacks is no mistake. */
  constructor(
    private readonly reader: Reader,
    styles: readonly NamedStyle[],
    private readonly complete: boolean,
  ) {
    this.byName = new Map(styles.map((style) => [style.name, style]));
    this.defaultStyle = styles.findLast(({ isDefault }) => isDefault);
  }

  /** The layers of the style that `user` names. Every style inherits from the default one. */
  layers(user: XmlNode | undefined, expressions: ExpressionReader): StyleLayer[] {
    const chain: NamedStyle[] = [];
    let style = user && this.find(user, this.reader.text(user, 'style'));
    for (; style; style = this.find(style.node, style.parent)) {
      if (chain.includes(style)) {
        this.reader.report(
          'invalid',
          style.node,
          `The style "${style.name}" inherits from itself.`,
        );
        break;
      }
      chain.push(style);
    }
    if (this.defaultStyle && !chain.includes(this.defaultStyle)) chain.push(this.defaultStyle);
    return chain.reverse().flatMap(({ attributes, conditions }) => [
      { attributes },
      // Of two conditions that hold, the first wins.
      ...conditions.toReversed().flatMap((condition) => {
        const when = expressions.styleCondition(condition.when);
        return when ? [{ attributes: condition.attributes, when }] : [];
      }),
    ]);
  }

  private find(user: XmlNode, name: string | undefined): NamedStyle | undefined {
    if (!name) return undefined;
    const style = this.byName.get(name);
    if (!style && this.complete) this.reader.unknown(user, 'style', name, this.byName.keys());
    return style;
  }
}
