import {
  type ClassName,
  compileExpression,
  ExpressionProblem,
  type Language,
  type Reference,
} from '../java/index.ts';
import { parse } from '../java/syntax/parser.ts';
import type { Node } from '../java/syntax/tree.ts';
import { type Expression, Unsupported } from './expression.ts';
import type { Problem } from './outline.ts';
import type { Reader } from './reader.ts';
import type { Span, XmlNode } from './xml.ts';

export type Names = Record<'field' | 'parameter' | 'variable', ReadonlyMap<string, ClassName>>;

/** Compiles the expressions of one dataset, and reports their problems. */
export class ExpressionReader {
  private readonly styleConditions = new Map<XmlNode | undefined, Expression | undefined>();
  private readonly language: Language;
  /** In another language, what Java would refuse may well be right. */
  private readonly mistakeKind: Problem['kind'];

  constructor(
    private readonly reader: Reader,
    private readonly names: Names,
    language: string,
  ) {
    this.language = language === 'groovy' ? 'groovy' : 'java';
    this.mistakeKind = language === 'java' ? 'invalid' : 'unsupported';
  }

  value(node: XmlNode | undefined): Expression | undefined {
    return this.compile(node, this.mistakeKind, false);
  }

  condition(node: XmlNode | undefined): Expression | undefined {
    return this.compile(node, this.mistakeKind, true);
  }

  /** A style may be written for one dataset and also be used in another, so its mistakes only warn. */
  styleCondition(node: XmlNode | undefined): Expression | undefined {
    if (!this.styleConditions.has(node))
      this.styleConditions.set(node, this.compile(node, 'unsupported', true));
    return this.styleConditions.get(node);
  }

  private compile(
    node: XmlNode | undefined,
    mistakeKind: Problem['kind'],
    isCondition: boolean,
  ): Expression | undefined {
    if (!node?.text.trim()) return undefined;
    const { reader, language } = this;
    const { text } = node;
    const from = (offset: number): Span => ({
      offset: node.textOffset + offset,
      length: /^\$\w\{[^}\n]*\}|^\w+/.exec(text.slice(offset))?.[0].length ?? 1,
    });
    const start = text.length - text.trimStart().length;
    const at = reader.position({ offset: node.textOffset + start, length: text.trim().length });
    const broken = (kind: Problem['kind'], span: Span, why: string): Expression => {
      const remedy =
        kind === 'unsupported' ? 'An element that needs it is shown as a gap.' : undefined;
      reader.report(kind, span, sentence(why), remedy);
      const error = new Unsupported(sentence(why), at);
      const evaluate = () => {
        throw error;
      };
      return { at, references: [], sources: [], constant: undefined, evaluate };
    };

    const typeOf = ({ kind, name, offset }: Reference) => {
      if (kind === 'resource') return 'String';
      const type = this.names[kind].get(name);
      if (type || mistakeKind !== 'invalid') return type;
      reader.unknown(from(offset), kind, name, this.names[kind].keys());
      return 'Object';
    };
    const problemsBefore = reader.problemCount;
    const compiled = compileExpression(text, { language, typeOf });
    // Any further problem would only follow from the unknown name.
    if (reader.problemCount > problemsBefore) return undefined;
    if (compiled instanceof ExpressionProblem) {
      const kind = compiled.kind === 'wrong' ? mistakeKind : 'unsupported';
      return broken(kind, from(compiled.offset), compiled.message);
    }
    const resource = compiled.references.find(({ kind }) => kind === 'resource');
    if (resource) return broken('unsupported', from(resource.offset), '$R{…} is not supported');
    for (const { message, offset } of compiled.cautions)
      reader.report('doubtful', from(offset), sentence(message));
    if (isCondition && compiled.type !== 'Boolean' && compiled.type !== 'Object')
      return broken(mistakeKind, at, `A condition must be a Boolean, not a ${compiled.type}`);
    const tree = parse(text, language);
    return {
      at,
      references: compiled.references,
      sources: sourcesOf(tree),
      constant: tree.kind === 'literal' && typeof tree.value === 'string' ? tree.value : undefined,
      evaluate: compiled.evaluate,
    };
  }
}

const sentence = (text: string) => text.replace(/^the /, 'The ').replace(/\.?$/, '.');

function sourcesOf(node: Node | undefined): Reference[] {
  switch (node?.kind) {
    case 'reference':
      return [node.reference];
    case 'member':
      return [node.target, ...(node.args ?? [])].flatMap(sourcesOf);
    case 'new':
      return node.args.flatMap(sourcesOf);
    case 'cast':
    case 'unary':
      return sourcesOf(node.operand);
    case 'binary':
      return [node.left, node.right].flatMap(sourcesOf);
    case 'conditional':
      return [node.yes, node.no].flatMap(sourcesOf);
    case 'literal':
    case 'name':
    case 'instanceof':
    case undefined:
      return [];
  }
}

/** If the expression is `new className(argument)`, gives the argument as an expression of its own. */
export function constructorArgument(
  node: XmlNode | undefined,
  className: string,
): XmlNode | undefined {
  const call = new RegExp(`^(\\s*new\\s+(?:[\\w.]+\\.)?${className}\\s*\\()([^]*)\\)$`);
  const [, opening, text = ''] = call.exec(node?.text.trimEnd() ?? '') ?? [];
  return node && opening
    ? { ...node, text, textOffset: node.textOffset + opening.length }
    : undefined;
}
