/** Reads from the graph what becomes of each source's objects. */
import { linkStorage, type MissingSaveKind } from '../../model/index.ts';
import {
  type FlowGraph,
  type Holder,
  type Link,
  reach,
  type Source,
  staysInFunction,
} from './flow.ts';

export class Fates {
  /** What leads to a `save()`, and what does so without being returned to a caller first. */
  private readonly saved: ReadonlySet<Holder>;
  private readonly savedBeforeReturn: ReadonlySet<Holder>;
  /** Where an object may be before it is saved, and those of them for which a `save()` is to come. */
  private readonly unsaved: ReadonlySet<Holder>;
  private readonly awaitingSave: ReadonlySet<Holder>;
  private readonly sources: ReadonlyMap<Holder, Source>;
  private readonly returning = new Map<Holder, readonly Holder[]>();

  constructor({ saved, sources }: FlowGraph) {
    this.saved = reach(saved, 'from');
    this.savedBeforeReturn = reach(saved, 'from', (_, earlier) => earlier.scope !== 'result');
    this.sources = new Map(sources.map((source) => [source.holder, source]));

    const locallySaved = saved.filter(({ scope }) => scope === 'local');
    const savedInFunction = reach(locallySaved, 'from', staysInFunction);
    const whileUnsaved = (made: Holder[]) =>
      reach(made, 'into', (holder, next) => next.scope === 'local' || !savedInFunction.has(holder));
    const made = sources.flatMap(({ holder, result }) => (result ? [] : holder));
    this.unsaved = whileUnsaved(made);
    this.awaitingSave = whileUnsaved(made.filter((holder) => this.saved.has(holder)));
  }

  /** Nothing for objects that have a `save()`, or that are never linked. */
  of(source: Source): MissingSaveKind | undefined {
    if (this.saved.has(source.holder)) return undefined;
    const holders = this.holdersOf(source);
    if (holders.every(({ links, linkedFrom }) => links.length + linkedFrom.length === 0))
      return undefined;
    return this.isSavedWithAnother(source, new Set()) ? 'dependent' : 'implicit';
  }

  /** A link to a stored object, unless another link may lead to one whose `save()` is to come. */
  storingLink(source: Source): Link | undefined {
    const links = this.holdersOf(source).flatMap((holder) => holder.links);
    if (links.some((link) => mayLeadTo(this.awaitingSave, link))) return undefined;
    return links.find((link) => !mayLeadTo(this.unsaved, link));
  }

  /** Everywhere that the source's new objects may be. For a call, that begins in the callee. */
  private holdersOf({ holder, result }: Source): Holder[] {
    const inCallee = result ? this.holdersBeforeReturn(result) : [];
    return result && inCallee.length === 0 ? [] : [...inCallee, ...reach([holder], 'into')];
  }

  /** Of the new objects that a function makes, does not save, and returns. */
  private holdersBeforeReturn(result: Holder): readonly Holder[] {
    const known = this.returning.get(result);
    if (known) return known;
    this.returning.set(result, []);
    const isOwn = (holder: Holder) =>
      holder === result || (holder.scope === 'local' && !this.sources.get(holder)?.result);
    const returned = [...reach([result], 'from', isOwn)];
    // A function that may hand back what it was given says nothing of where that came from.
    if (returned.some(({ scope }) => scope === 'parameter' || scope === 'shared')) return [];

    const holders = returned.flatMap((holder) => {
      const source = this.sources.get(holder);
      if (!source || this.savedBeforeReturn.has(holder)) return [];
      const earlier = source.result ? this.holdersBeforeReturn(source.result) : [holder];
      const later = reach([holder], 'into', ({ scope }) => scope !== 'result');
      return earlier.length === 0 ? [] : [...earlier, ...later];
    });
    this.returning.set(result, [...new Set(holders)]);
    return holders;
  }

  private isSavedWithAnother(source: Source, seen: Set<Source>): boolean {
    if (seen.has(source)) return false;
    seen.add(source);
    const mayBeStored = (owner: Holder) => {
      const made = this.sources.get(owner);
      if (!made || made.result || this.saved.has(owner)) return true;
      return this.isSavedWithAnother(made, seen);
    };
    return this.holdersOf(source).some(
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

function mayLeadTo(among: ReadonlySet<Holder>, { partner, savedBefore }: Link): boolean {
  return !savedBefore && among.has(partner);
}
