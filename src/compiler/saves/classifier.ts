/** Reads from the graph what becomes of each source's objects. */
import { linkStorage, type MissingSaveKind } from '../../model/index.ts';
import {
  type FlowGraph,
  type FlowNode,
  type Link,
  reach,
  type AllocationSite,
  staysInFunction,
} from './flow.ts';

export class SaveClassifier {
  /** What leads to a `save()`, and what does so without being returned to a caller first. */
  private readonly saved: ReadonlySet<FlowNode>;
  private readonly savedBeforeReturn: ReadonlySet<FlowNode>;
  /** Where an object may be before it is saved, and those of them for which a `save()` is to come. */
  private readonly unsaved: ReadonlySet<FlowNode>;
  private readonly awaitingSave: ReadonlySet<FlowNode>;
  private readonly sources: ReadonlyMap<FlowNode, AllocationSite>;
  private readonly returning = new Map<FlowNode, readonly FlowNode[]>();

  constructor({ saved, sources }: FlowGraph) {
    this.saved = reach(saved, 'from');
    this.savedBeforeReturn = reach(saved, 'from', (_, earlier) => earlier.scope !== 'result');
    this.sources = new Map(sources.map((source) => [source.node, source]));

    const locallySaved = saved.filter(({ scope }) => scope === 'local');
    const savedInFunction = reach(locallySaved, 'from', staysInFunction);
    const whileUnsaved = (made: FlowNode[]) =>
      reach(made, 'into', (node, next) => next.scope === 'local' || !savedInFunction.has(node));
    const made = sources.flatMap(({ node, result }) => (result ? [] : node));
    this.unsaved = whileUnsaved(made);
    this.awaitingSave = whileUnsaved(made.filter((node) => this.saved.has(node)));
  }

  /** Nothing for objects that have a `save()`, or that are never linked. */
  of(source: AllocationSite): MissingSaveKind | undefined {
    if (this.saved.has(source.node)) return undefined;
    const nodes = this.nodesOf(source);
    if (nodes.every(({ links, linkedFrom }) => links.length + linkedFrom.length === 0))
      return undefined;
    return this.isSavedWithAnother(source, new Set()) ? 'dependent' : 'implicit';
  }

  /** A link to a stored object, unless another link may lead to one whose `save()` is to come. */
  storingLink(source: AllocationSite): Link | undefined {
    const links = this.nodesOf(source).flatMap((node) => node.links);
    if (links.some((link) => mayLeadTo(this.awaitingSave, link))) return undefined;
    return links.find((link) => !mayLeadTo(this.unsaved, link));
  }

  /** Everywhere that the source's new objects may be. For a call, that begins in the callee. */
  private nodesOf({ node, result }: AllocationSite): FlowNode[] {
    const inCallee = result ? this.nodesBeforeReturn(result) : [];
    return result && inCallee.length === 0 ? [] : [...inCallee, ...reach([node], 'into')];
  }

  /** Of the new objects that a function makes, does not save, and returns. */
  private nodesBeforeReturn(result: FlowNode): readonly FlowNode[] {
    const known = this.returning.get(result);
    if (known) return known;
    this.returning.set(result, []);
    const isOwn = (node: FlowNode) =>
      node === result || (node.scope === 'local' && !this.sources.get(node)?.result);
    const returned = [...reach([result], 'from', isOwn)];
    // A function that may hand back what it was given says nothing of where that came from.
    if (returned.some(({ scope }) => scope === 'parameter' || scope === 'shared')) return [];

    const nodes = returned.flatMap((node) => {
      const source = this.sources.get(node);
      if (!source || this.savedBeforeReturn.has(node)) return [];
      const earlier = source.result ? this.nodesBeforeReturn(source.result) : [node];
      const later = reach([node], 'into', ({ scope }) => scope !== 'result');
      return earlier.length === 0 ? [] : [...earlier, ...later];
    });
    this.returning.set(result, [...new Set(nodes)]);
    return nodes;
  }

  private isSavedWithAnother(source: AllocationSite, seen: Set<AllocationSite>): boolean {
    if (seen.has(source)) return false;
    seen.add(source);
    const mayBeStored = (owner: FlowNode) => {
      const made = this.sources.get(owner);
      if (!made || made.result || this.saved.has(owner)) return true;
      return this.isSavedWithAnother(made, seen);
    };
    return this.nodesOf(source).some(
      ({ links, linkedFrom }) =>
        links.some((link) => this.isSavedByPartner(link)) ||
        linkedFrom.some(({ subject }) => mayBeStored(subject)),
    );
  }

  /** A stored partner that is saved only in a branch is taken to be saved for its own sake. */
  private isSavedByPartner(link: Link): boolean {
    if (link.savedAfter === 'never') return false;
    if (mayLeadTo(this.unsaved, link) && link.partner.scope === 'local') return true;
    // A stored partner whose own row would refer to the object does not know of it yet.
    return link.savedAfter === 'in-line' && linkStorage(link.end).kind !== 'target-column';
  }
}

function mayLeadTo(among: ReadonlySet<FlowNode>, { partner, savedBefore }: Link): boolean {
  return !savedBefore && among.has(partner);
}
