import type { Node } from 'jsonc-parser';
import { closestName } from '../../model/index.ts';
import type { Span } from '../source.ts';
import type { Name } from '../syntax/tree.ts';

export type Complaint = (span: Span, message: string, hint?: string) => void;

export const spanOf = ({ offset, length }: Node): Span => ({ start: offset, end: offset + length });

/** Reads the members of an object in `report.json`. A null or a blank text counts as left out. */
export class JsonObject {
  readonly unknown = new Map<string, Span>();
  private readonly members = new Map<string, Node>();

  constructor(
    node: Node,
    known: readonly string[],
    private readonly ignore: Complaint,
  ) {
    for (const { children: [key, value] = [] } of node.children ?? []) {
      if (!key || !value) continue;
      const name = String(key.value);
      if (this.members.has(name))
        ignore(spanOf(key), `"${name}" is set twice, and the last counts`);
      this.members.set(name, value);
      if (known.includes(name)) continue;
      const closest = closestName(name.slice(0, 100), known);
      const hint = closest ? `did you mean "${closest}"?` : `the keys are ${known.join(', ')}`;
      ignore(spanOf(key), `The key "${name}" is unknown, and is ignored`, hint);
      this.unknown.set(name, spanOf(key));
    }
  }

  /** A number is taken as its digits, since Helium's own examples put numbers in quotes. */
  text(key: string, complain = this.ignore): Name | undefined {
    const node = this.member(key);
    return node && textOf(node, `"${key}"`, complain);
  }

  /** A single value stands for a list of one. */
  list(key: string): Node[] | undefined {
    const node = this.member(key);
    return node && (node.type === 'array' ? (node.children ?? []) : [node]);
  }

  texts(key: string): Name[] | undefined {
    return this.list(key)?.flatMap((node) => textOf(node, `Each of "${key}"`, this.ignore) ?? []);
  }

  private member(key: string): Node | undefined {
    const node = this.members.get(key);
    return node?.type === 'null' ? undefined : node;
  }
}

function textOf(node: Node, what: string, complain: Complaint): Name | undefined {
  if (node.type !== 'string' && node.type !== 'number') {
    complain(spanOf(node), `${what} must be a text in quotes`);
    return undefined;
  }
  const written = String(node.value);
  const text = written.replace(/[^\P{Cc}\s]/gu, '');
  if (text !== written) complain(spanOf(node), `${what} holds a control character`, 'remove it');
  const quote = node.type === 'string' ? 1 : 0;
  const { start, end } = spanOf(node);
  return text.trim() === '' ? undefined : { text, start: start + quote, end: end - quote };
}
