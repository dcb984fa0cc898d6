import type { CharacterSet, Folding } from './character-set.ts';

/**
 * A pattern with its flags applied. `$`, `\b` and similar assertions are expanded to look-arounds.
 */
export type Node =
  | { readonly kind: 'character'; readonly set: CharacterSet }
  | { readonly kind: 'sequence'; readonly items: readonly Node[] }
  | { readonly kind: 'choice'; readonly items: readonly Node[] }
  | { readonly kind: 'capture'; readonly group: number; readonly body: Node }
  | { readonly kind: 'atomic'; readonly body: Node }
  | { readonly kind: 'backReference'; readonly group: number; readonly folding: Folding }
  | { readonly kind: 'anchor'; readonly at: 'start' | 'end' | 'previousMatch' }
  | Repeat
  | Look;

export interface Repeat {
  readonly kind: 'repeat';
  readonly body: Node;
  readonly min: number;
  readonly max: number;
  readonly lazy: boolean;
}

export interface Look {
  readonly kind: 'look';
  readonly body: Node;
  readonly behind: boolean;
  readonly negated: boolean;
}

export interface Pattern {
  readonly root: Node;
  readonly groupCount: number;
  readonly groupNames: ReadonlyMap<string, number>;
}

export const character = (set: CharacterSet): Node => ({ kind: 'character', set });

export function sequence(items: readonly Node[]): Node {
  return items.length === 1 && items[0] ? items[0] : { kind: 'sequence', items };
}

export function choice(items: readonly Node[]): Node {
  return items.length === 1 && items[0] ? items[0] : { kind: 'choice', items };
}

/** Takes the operator as a pattern spells it after `(?`. */
export function look(operator: '=' | '!' | '<=' | '<!', body: Node): Node {
  return { kind: 'look', body, behind: operator.startsWith('<'), negated: operator.endsWith('!') };
}

function children(node: Node): readonly Node[] {
  if ('items' in node) return node.items;
  return 'body' in node ? [node.body] : [];
}

export function contains(node: Node, isWanted: (node: Node) => boolean): boolean {
  return isWanted(node) || children(node).some((child) => contains(child, isWanted));
}

/** How many nodes there would be if every counted repeat were written out. */
export function expandedSize(node: Node): number {
  const inner = children(node).reduce((sum, child) => sum + expandedSize(child), 0);
  if (node.kind !== 'repeat') return 1 + inner;
  return 1 + inner * Math.max(1, node.max === Infinity ? node.min + 1 : node.max);
}

export function canBeEmpty(node: Node): boolean {
  switch (node.kind) {
    case 'character':
      return false;
    case 'choice':
      return node.items.some(canBeEmpty);
    case 'repeat':
      return node.min === 0 || canBeEmpty(node.body);
    case 'look':
      return true;
    default:
      return children(node).every(canBeEmpty);
  }
}
