/** Decides from the flow graph whether the objects of each allocation site are ever saved. */
import { linkStorage, type SaveKind } from '../../model/index.ts';
import {
  type FlowGraph,
  type FlowNode,
  type Link,
  reach,
  type AllocationSite,
  staysInFunction,
} from './flow.ts';

export class SaveClassifier {
  /**
   * The nodes that reach a `save()`, and those that reach one without being returned to a caller.
   */
  private readonly saved: ReadonlySet<FlowNode>;
  private readonly savedBeforeReturn: ReadonlySet<FlowNode>;
  /** Those that reach one without passing through a unit variable, which other objects share. */
  private readonly savedDirectly: ReadonlySet<FlowNode>;
  /**
   * The nodes that may hold an object before it is saved, and those of them whose object is saved
   * later.
   */
  private readonly unsaved: ReadonlySet<FlowNode>;
  private readonly awaitingSave: ReadonlySet<FlowNode>;
  private readonly sources: ReadonlyMap<FlowNode, AllocationSite>;
  private readonly returning = new Map<FlowNode, readonly FlowNode[]>();

  constructor({ saved, sources }: FlowGraph) {
    this.saved = reach(saved, 'from');
    this.savedBeforeReturn = reach(saved, 'from', (_, earlier) => earlier.scope !== 'result');
    const unshared = (node: FlowNode) => node.scope !== 'shared';
    this.savedDirectly = reach(saved.filter(unshared), 'from', (_, earlier) => unshared(earlier));
    this.sources = new Map(sources.map((source) => [source.node, source]));

    const locallySaved = saved.filter(({ scope }) => scope === 'local');
    const savedInFunction = reach(locallySaved, 'from', staysInFunction);
    const whileUnsaved = (made: FlowNode[]) =>
      reach(made, 'into', (node, next) => next.scope === 'local' || !savedInFunction.has(node));
    const made = sources.flatMap(({ node, result }) => (result ? [] : node));
    this.unsaved = whileUnsaved(made);
    this.awaitingSave = whileUnsaved(made.filter((node) => this.saved.has(node)));
  }

  /** Undefined for objects that need no mark, such as those that are never linked. */
  of(source: AllocationSite): SaveKind | undefined {
    if (this.saved.has(source.node)) return this.hasOwnSave(source) ? 'own' : undefined;
    const nodes = this.nodesOf(source);
    if (nodes.every(({ links, linkedFrom }) => links.length + linkedFrom.length === 0))
      return undefined;
    return this.isSavedWithAnother(source, new Set()) ? 'dependent' : 'implicit';
  }

  /**
   * A link to a stored object. Undefined if another link may lead to an object that is saved later.
   */
  storingLink(source: AllocationSite): Link | undefined {
    const links = this.nodesOf(source).flatMap((node) => node.links);
    if (links.some((link) => mayLeadTo(this.awaitingSave, link))) return undefined;
    return links.find((link) => !mayLeadTo(this.unsaved, link));
  }

  /**
   * Every node that may hold the site's new objects. For a call, that includes nodes of the callee.
   */
  private nodesOf({ node, result }: AllocationSite): FlowNode[] {
    const inCallee = result ? this.nodesBeforeReturn(result) : [];
    return result && inCallee.length === 0 ? [] : [...inCallee, ...reach([node], 'into')];
  }

  /** The nodes that hold the new objects which a function makes, does not save, and returns. */
  private nodesBeforeReturn(result: FlowNode): readonly FlowNode[] {
    const known = this.returning.get(result);
    if (known) return known;
    this.returning.set(result, []);
    const isOwn = (node: FlowNode) =>
      node === result || (node.scope === 'local' && !this.sources.get(node)?.result);
    const returned = [...reach([result], 'from', isOwn)];
    // If the function may return an object that it was given, the origin of its result is unknown.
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

  /** Whether the objects point at others, are given to none, and are sure to have a `save()`. */
  private hasOwnSave(source: AllocationSite): boolean {
    if (!this.savedDirectly.has(source.node)) return false;
    const nodes = this.nodesOf(source);
    return (
      nodes.every(({ linkedFrom }) => linkedFrom.length === 0) &&
      nodes.some(({ links }) => links.some((link) => mayLeadTo(this.unsaved, link)))
    );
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
