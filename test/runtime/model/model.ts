// The rules of docs/saving.md on plain objects. There is no database and nothing is deferred for
// speed: an operation is undone by putting back a copy of everything.
import {
  type End,
  endNamed,
  ends,
  greatest,
  locals,
  operandsOf,
  type Program,
  type Selector,
  type Statement,
  triggerBudget,
  type TypeName,
  typeOf,
  type Variable,
} from './programs.ts';

interface Thing {
  type: TypeName;
  n: number;
  v: number | null;
  stored: boolean;
  /** The `k` of the partners at each end. An unsaved object's partner may not have it in return. */
  ends: Record<string, number[]>;
  /** Whether it has been deleted, and then kept the one-to-one partner that it had. */
  keptPartner?: boolean;
}

type BoundSelector = Omit<Selector, 'partner' | 'like'> & { partner?: number; n?: number };

export interface State {
  /** By `k`. */
  things: Record<number, Thing>;
  variables: Record<string, number | undefined>;
  kept: Partial<Record<TypeName, BoundSelector>>;
  messages: number;
  seen: string[];
  serial: number;
  budget: number;
  /** The objects whose update triggers are due, with the times of their changes. */
  due: Record<number, { checkpoints: { time: number; thing: Thing }[]; times: number[] }>;
  /** The many-to-many links that were made or removed while an update was due. */
  relinked: { time: number; k: number; end: string; other: number; linked: boolean }[];
  /** The objects with no `save()` that wait to be stored, each with the depth that linked it. */
  waiting: { k: number; depth: number; filled: boolean }[];
}

export const emptyState = (): State => ({
  ...{ things: {}, variables: {}, kept: {}, messages: 0, seen: [] },
  ...{ serial: 0, budget: 0, due: {}, relinked: [], waiting: [] },
});

class Refusal extends Error {
  /** The time of the change that an update trigger has refused. */
  time = Infinity;
}

const earlier = (first?: Refusal, second?: Refusal) =>
  first && first.time <= (second?.time ?? Infinity) ? first : second;

/** The program has done what the rules leave to the database to refuse, or takes too long. */
export class Unspecified extends Error {}

type Frame = Record<string, number | undefined>;

interface Moment {
  state: State;
  frame: Frame;
}

/** Runs one request. If that fails, it gives no result and the state as it was. */
export function runRequest(program: Program, index: number, state: State, endOrder: End[]) {
  const model = new Model(program, structuredClone(state), endOrder);
  Object.assign(model.state, {
    serial: 1000 * index,
    budget: triggerBudget,
    seen: [],
    relinked: [],
  });
  try {
    model.call(program.requests[index], {});
    model.query();
    const result = model.state.seen.join(' ');
    model.endRequest();
    return { result, state: model.state };
  } catch (error) {
    if (error instanceof Refusal) return { result: undefined, state };
    throw error;
  }
}

/** What the database holds. */
export function rowsOf({ things, messages }: State) {
  const rows = Object.entries(things)
    .filter(([, thing]) => thing.stored)
    .map(([k, { type, n, v, ends: partners }]) => {
      const links = ends
        .filter((end) => end.owner === type && (end.inRow || end.name === 'tags'))
        .map(({ name }) => [name, partners[name].toSorted((a, b) => a - b)]);
      return { k: Number(k), n, v, ...Object.fromEntries(links) };
    });
  return { rows, messages };
}

class Model {
  private time = 0;
  private fired = 0;
  /** When the innermost save, deletion or update began, and how many are under way. */
  private since = 0;
  private depth = 0;
  /** When each open `try` block began, and how many of them are inside the innermost operation. */
  private tries: number[] = [];
  private ownTries = 0;
  /** Everything as it was at the moments to which a refusal can go back, by their times. */
  private moments = new Map<number, Moment>();
  private tryMoments: (Moment | undefined)[] = [];
  /** The locals of the function that is running. */
  private frame: Frame = {};
  private running: { k: number; event: string }[] = [];

  constructor(
    private readonly program: Program,
    public state: State,
    private readonly endOrder: End[],
  ) {}

  call(statements: Statement[], given: Frame): void {
    const outer = this.frame;
    try {
      this.run(statements, (this.frame = { tally: 0, ...given }));
      this.state.seen.push(`t${this.frame.tally}`);
    } finally {
      this.frame = outer;
    }
  }

  private run(statements: Statement[], frame: Frame): void {
    for (const statement of statements) {
      if (operandsOf(statement).every((name) => this.read(name, frame) !== undefined))
        this.step(statement, frame);
    }
  }

  private read(name: Variable, frame: Frame): number | undefined {
    return (locals.includes(name) ? frame : this.state.variables)[name];
  }

  private write(name: Variable, frame: Frame, k: number | undefined): void {
    (locals.includes(name) ? frame : this.state.variables)[name] = k;
  }

  private thing(k: number): Thing {
    return this.state.things[k];
  }

  private step(s: Statement, frame: Frame): void {
    const k = 'of' in s ? this.read(s.of, frame)! : 0;
    const end = 'end' in s ? endNamed(s.end) : ends[0];
    const bound = ({ partner, like, ...rest }: Selector) => ({
      ...rest,
      n: like ? this.thing(this.read(like, frame)!).n : undefined,
      partner: partner ? this.read(partner, frame) : undefined,
    });
    const select = (selector: Selector) => this.select(bound(selector));
    const note = (...texts: unknown[]) => void this.state.seen.push(...texts.map(String));
    const sortedSide = () => {
      this.query();
      return [...this.thing(k).ends[end.name].sort((a, b) => a - b)];
    };
    switch (s.kind) {
      case 'new':
        return this.write(s.to, frame, this.make(typeOf(s.to), s.n));
      case 'find':
        return this.write(s.to, frame, select(s.selector).at(s.last ? -1 : 0));
      case 'follow':
        this.query();
        return this.write(s.to, frame, this.thing(k).ends[s.end][0]);
      case 'add':
        return this.assign(k, this.thing(k).n + (s.amount === 'change' ? frame.change! : s.amount));
      case 'number':
        return this.assign(k, select(s.selector).length);
      case 'put':
        this.willChange(k);
        this.thing(k).v = s.value;
        return;
      case 'link':
        if (!end.many && !endNamed(end.inverse).many) this.query();
        return this.relate(k, end, this.read(s.partner, frame)!);
      case 'unlink':
        if (end.many)
          return sortedSide()
            .slice(0, 1)
            .forEach((other) => this.unlink(k, end, other));
        if (!end.inRow) this.query();
        this.release(k, end);
        return this.dropClaims(k, end);
      case 'clear':
        sortedSide();
        return this.relinking(k, () => this.release(k, end));
      case 'list':
        return note(`${s.end}:`, ...sortedSide());
      case 'replace': {
        sortedSide();
        const wanted = select(s.selector);
        return this.relinking(k, () => {
          for (const other of [...this.thing(k).ends[s.end]])
            if (!wanted.includes(other)) this.unlink(k, end, other);
          for (const other of wanted) this.relate(k, end, other);
          this.thing(k).ends[s.end].sort((a, b) => a - b);
        });
      }
      case 'save':
        return this.save(k);
      case 'delete':
        return this.delete(k);
      case 'show':
        return note(`${k}=${this.thing(k).n}/${this.thing(k).v ?? ''}`);
      case 'sms':
        if (this.ownTries > 0) this.runDue();
        this.state.messages++;
        return;
      case 'count':
        return note(`#${select(s.selector).length}`);
      case 'size':
        this.query();
        return note(`#${this.thing(k).ends[s.end].length}`);
      case 'sum':
        return note(
          `+${select(s.selector).reduce((sum, each) => (3 * sum + this.thing(each).n) % 1000, 0)}`,
        );
      case 'purge':
        for (const each of select(s.selector)) if (this.thing(each).n > 2) this.delete(each);
        return;
      case 'raise':
        for (const each of select(s.selector)) this.assign(each, this.thing(each).n + 1);
        return;
      case 'each':
        for (const each of select(s.selector)) {
          this.write(s.to, frame, each);
          this.run(s.body, frame);
        }
        return;
      case 'keep':
        this.state.kept[s.selector.type] = bound(s.selector);
        return;
      case 'walk': {
        this.query();
        const selector = this.state.kept[s.type];
        return note(
          ...(selector ? this.select(selector) : []).map((each) => `${each}:${this.thing(each).n}`),
        );
      }
      case 'sql':
        for (const each of this.select({ type: s.type, least: 0 }))
          if (this.thing(each).n < 4) this.thing(each).n++;
        return;
      case 'unsaved':
        return this.linkWithoutSave(this.read(s.partner, frame)!, s.n, s.queries);
      case 'tally':
        frame.tally!++;
        return;
      case 'throw':
        throw new Refusal();
      case 'pause':
        return this.query();
      case 'if':
        return this.thing(k).n >= s.least ? this.run(s.body, frame) : undefined;
      case 'unless':
        return select(s.selector).length < s.count ? this.run(s.body, frame) : undefined;
      case 'try': {
        const start = this.time;
        this.tries.push(start);
        this.tryMoments.push(this.dueSince(this.since).length > 0 ? this.now() : undefined);
        this.ownTries++;
        let refusal = this.refusalOf(() => this.run(s.body, frame));
        if (this.dueSince(start).some((each) => this.hasUpdateTriggers(each)))
          refusal = earlier(refusal, this.runAllDue());
        this.tries.pop();
        this.tryMoments.pop();
        if (--this.ownTries === 0) this.moments.clear();
        if (!refusal) return;
        if (refusal.time <= start) throw refusal;
        note('caught');
        return this.run(s.handler, frame);
      }
    }
  }

  private refusalOf(work: () => void): Refusal | undefined {
    try {
      work();
      return undefined;
    } catch (error) {
      if (error instanceof Refusal) return error;
      throw error;
    }
  }

  private make(type: TypeName, n: number): number {
    const k = ++this.state.serial;
    const own = ends.filter(({ owner }) => owner === type).map(({ name }) => [name, []]);
    this.state.things[k] = { type, n, v: null, stored: false, ends: Object.fromEntries(own) };
    return k;
  }

  private select({ type, least, end, partner, n }: BoundSelector): number[] {
    this.query();
    const isLinked = (thing: Thing) =>
      !end || (thing.ends[end].includes(partner!) && this.thing(partner!).stored);
    return Object.entries(this.state.things)
      .filter(
        ([, thing]) =>
          thing.type === type &&
          thing.stored &&
          thing.n >= least &&
          thing.n === (n ?? thing.n) &&
          isLinked(thing),
      )
      .map(([k]) => Number(k));
  }

  // Operations.

  /** All of the work and of the triggers that it makes due happens, or none. */
  private indivisibly(work: () => void): void {
    const [copy, outer, ownTries] = [structuredClone(this.state), this.since, this.ownTries];
    const { moments } = this;
    this.moments = new Map();
    this.ownTries = 0;
    this.since = this.time;
    this.depth++;
    try {
      work();
      this.runDue();
      this.storeWaiting(true);
    } catch (error) {
      this.state = copy;
      throw error;
    } finally {
      this.state.relinked = this.state.relinked.filter(({ time }) => time <= this.since);
      this.since = outer;
      this.moments = moments;
      this.ownTries = ownTries;
      this.depth--;
    }
  }

  private operation(work: () => void): void {
    this.runDue();
    this.indivisibly(work);
  }

  private fire(event: string, k: number, before?: Thing): void {
    const { type, n } = this.thing(k);
    const body = this.program.triggers[`${type}.${event}`];
    if (!body || this.state.budget <= 0) return;
    this.state.budget--;
    // Undoing gives the budget back, so triggers that catch each other's errors may take for ever.
    if (++this.fired > 40 * triggerBudget) throw new Unspecified();
    const change = n - (before?.n ?? 0);
    this.state.seen.push(`${type}.${event}${k}~${change}`);
    this.running.push({ k, event });
    try {
      this.call(body, { change, [`l${type.toLowerCase()}`]: k });
    } finally {
      this.running.pop();
    }
  }

  private validate(n: number): void {
    if (n < 0 || n > greatest) throw new Refusal();
  }

  private assign(k: number, n: number): void {
    if (this.thing(k).stored) this.validate(n);
    if (this.thing(k).n !== n) this.willChange(k);
    this.thing(k).n = n;
  }

  private save(k: number, link?: () => void): void {
    if (this.thing(k).stored) {
      if (this.runAllDue(k)) throw new Refusal();
      const dependents = this.state.waiting.filter((each) =>
        this.thing(k).ends.bs?.includes(each.k),
      );
      if (dependents.length > 0) throw new Unspecified();
      return;
    }
    try {
      this.operation(() => {
        link?.();
        this.create(k);
      });
    } catch (error) {
      // A refusal may have gone back to before the object was made.
      if (this.thing(k)?.stored === false) this.withdraw(k);
      throw error;
    }
  }

  private unsavedAround(...roots: number[]): number[] {
    const reached = new Set(roots.filter((k) => !this.thing(k).stored));
    for (const each of reached) {
      for (const [, other] of this.linksOf(each)) if (!this.thing(other).stored) reached.add(other);
    }
    return [...reached];
  }

  private create(root: number): void {
    const prepared = new Set<number>();
    const unprepared = (some: number[]) =>
      some.filter(
        (k) =>
          this.program.triggers[`${this.thing(k).type}.beforeCreate`] &&
          !prepared.has(k) &&
          !this.running.some((each) => each.k === k),
      );
    let all = [root];
    do {
      for (const k of unprepared(all)) {
        prepared.add(k);
        if (!this.thing(k).stored) this.fire('beforeCreate', k);
      }
      all = this.unsavedAround(root, ...prepared);
    } while (unprepared(all).length > 0);
    for (const k of all) this.validate(this.thing(k).n);
    for (const k of all) this.thing(k).stored = true;
    this.state.waiting = this.state.waiting.filter(({ k }) => !all.includes(k));
    for (const k of all) {
      for (const [end, other] of this.linksOf(k)) {
        const inverse = endNamed(end.inverse);
        if (!this.thing(k).ends[end.name].includes(other)) continue;
        const rivals = inverse.many
          ? []
          : this.thing(other).ends[inverse.name].filter((each) => each !== k);
        if (end.name === 'c' && this.thing(k).keptPartner && rivals.length > 0)
          throw new Unspecified();
        for (const rival of rivals.reverse()) this.unlink(other, inverse, rival);
        this.addHalf(other, inverse, k);
      }
      this.thing(k).keptPartner = false;
    }
    for (const k of all) this.fire('afterCreate', k);
  }

  private delete(k: number): void {
    if (!this.thing(k).stored) return this.forgetLinks(k);
    this.runDue();
    this.update(k);
    this.operation(() => {
      const isDeleting = this.running.some((each) => each.k === k && each.event === 'beforeDelete');
      if (this.thing(k).stored && !isDeleting) this.fire('beforeDelete', k);
      this.runDue();
      if (!this.thing(k).stored) return;
      this.forgetLinks(k);
      this.thing(k).stored = false;
      this.fire('afterDelete', k);
    });
  }

  // Update triggers.

  private hasUpdateTriggers(k: number): boolean {
    return ['before', 'after'].some(
      (when) => `${this.thing(k).type}.${when}Update` in this.program.triggers,
    );
  }

  private willChange(k: number): void {
    const thing = this.thing(k);
    const mayBeUndone = this.state.due[k] || this.dueSince(this.since).length > 0;
    if (!thing.stored || !(this.hasUpdateTriggers(k) || mayBeUndone)) return;
    const own = this.running.filter((each) => each.k === k).map(({ event }) => event);
    const isOwnWrite = this.running.at(-1)?.k === k || own.includes('beforeUpdate');
    if (isOwnWrite || own.filter((event) => event === 'afterUpdate').length > 1) return;
    if (this.ownTries > 0) this.moments.set(this.time + 1, this.now());
    const { checkpoints, times } = (this.state.due[k] ??= { checkpoints: [], times: [] });
    times.push(++this.time);
    if ((checkpoints.at(-1)?.time ?? 0) <= (this.tries.at(-1) ?? 0))
      checkpoints.push({ time: this.time, thing: structuredClone(thing) });
  }

  private dueSince(time: number): number[] {
    const first = (k: number) => this.state.due[k].times.find((each) => each > time) ?? 0;
    return Object.keys(this.state.due)
      .map(Number)
      .filter(first)
      .sort((a, b) => first(a) - first(b));
  }

  private runDue(onSave = false): void {
    const changes = Object.entries(this.state.due)
      .flatMap(([k, { times }]) =>
        times.filter((time) => time > this.since).map((time) => ({ k, time })),
      )
      .sort((a, b) => a.time - b.time)
      .filter(({ k }, index, all) => k !== all[index - 1]?.k);
    const isTogether = changes.length > 1;
    const [copy, ownTries] = [structuredClone(this.state), this.ownTries];
    let k = 0;
    if (isTogether) this.ownTries = 0;
    const refusal = this.refusalOf(() => {
      while ((k = this.dueSince(this.since)[0]) !== undefined) this.update(k, onSave);
    });
    this.ownTries = ownTries;
    if (!refusal) return this.forgetMoments();
    if (isTogether && ownTries > 0) {
      this.state = copy;
      this.refuse(k, refusal, onSave);
    }
    throw refusal;
  }

  /** Goes on after a refusal that may be caught, and gives that of the earliest change. */
  private runAllDue(last?: number): Refusal | undefined {
    let first;
    while (this.dueSince(this.since).length > 0 || (last && this.state.due[last])) {
      const refusal = this.refusalOf(() => {
        this.runDue(last !== undefined);
        if (last) this.update(last, true);
      });
      if (refusal && this.ownTries === 0) throw refusal;
      first = earlier(first, refusal);
    }
    return first;
  }

  private forgetMoments(): void {
    this.moments.clear();
    this.tryMoments.fill(undefined, this.tries.length - this.ownTries);
  }

  private now(): Moment {
    return structuredClone({ state: this.state, frame: this.frame });
  }

  private goBack({ state, frame }: Moment): void {
    this.state = structuredClone(state);
    for (const name of Object.keys(this.frame)) delete this.frame[name];
    Object.assign(this.frame, frame);
  }

  /** Goes back to the refused assignment, but not to before the block that is to catch the refusal. */
  private refuse(k: number, refusal: Refusal, onSave: boolean): void {
    refusal.time = this.state.due[k].checkpoints.at(-1)!.time;
    const isBeforeBlock = onSave && refusal.time <= this.tries.at(-1)!;
    const moment = isBeforeBlock ? this.tryMoments.at(-1) : this.moments.get(refusal.time);
    if (moment) this.goBack(moment);
    if (moment && !isBeforeBlock) return;
    this.undoFrom(refusal.time);
    this.forgetMoments();
  }

  private update(k: number, onSave = false): void {
    const before = this.state.due[k]?.checkpoints[0].thing;
    if (!before || !this.hasUpdateTriggers(k)) return void delete this.state.due[k];
    try {
      this.indivisibly(() => {
        delete this.state.due[k];
        if (this.thing(k).stored) this.fire('beforeUpdate', k, before);
        if (this.thing(k).stored) this.fire('afterUpdate', k, before);
      });
    } catch (error) {
      if (error instanceof Refusal && this.ownTries > 0) this.refuse(k, error, onSave);
      throw error;
    }
  }

  /** Undoes the changes from that time on that no trigger has accepted, the latest first. */
  private undoFrom(start: number): void {
    const { due, relinked } = this.state;
    const isLate = ({ time }: { time: number }) => time >= start;
    const undone = Object.entries(due)
      .flatMap(([k, { checkpoints, times }]) => {
        const first = times.find((time) => time >= start);
        return first ? { k: Number(k), ...checkpoints.findLast(({ time }) => time <= first)! } : [];
      })
      .sort((a, b) => b.time - a.time);
    for (const { k, end, other, linked } of relinked.filter(isLate).reverse()) {
      if (!this.thing(k).stored || !this.thing(other).stored) continue;
      if (linked) this.unlink(k, endNamed(end), other);
      else this.link(k, endNamed(end), other);
    }
    for (const { k, thing: before } of undone) {
      Object.assign(this.thing(k), { n: before.n, v: before.v });
      for (const end of this.endOrder.filter(
        ({ owner, inRow }) => owner === before.type && inRow,
      )) {
        const [former] = before.ends[end.name];
        if (former === this.thing(k).ends[end.name][0]) continue;
        this.release(k, end);
        if (former !== undefined && this.thing(former).stored) this.link(k, end, former);
      }
    }
    for (const { k, time: from } of undone) {
      due[k].checkpoints = due[k].checkpoints.filter(({ time }) => time < from);
      due[k].times = due[k].times.filter((time) => time < from);
      if (due[k].checkpoints.length === 0) delete due[k];
    }
    this.state.relinked = relinked.filter((each) => !isLate(each));
  }

  query(): void {
    this.storeWaiting(false);
    this.runDue();
  }

  // Objects that have no save().

  private linkWithoutSave(partner: number, n: number, queries: boolean): void {
    const k = this.make('B', 0);
    this.link(k, endNamed('a'), partner);
    if (this.thing(partner).stored)
      this.state.waiting.push({ k, depth: this.depth, filled: false });
    if (queries) this.query();
    this.assign(k, n);
    for (const each of this.state.waiting) if (each.k === k) each.filled = true;
    this.query();
  }

  private storeWaiting(isEnd: boolean): void {
    const { triggers } = this.program;
    const isWatched = triggers['B.beforeCreate'] || triggers['B.afterCreate'];
    for (const k of this.state.waiting.map((each) => each.k)) {
      // A save may store the others too, or replace the state by a copy, so each is looked up afresh.
      const entry = this.state.waiting.find((each) => each.k === k);
      if (!entry || entry.depth < this.depth) continue;
      // The programs leave one waiting only if an error comes between its statements.
      if (isEnd || this.unsavedAround(k).length > 1 || this.thing(k).ends.a.length === 0)
        throw new Unspecified();
      if (isWatched && !entry.filled) continue;
      try {
        this.save(k);
      } finally {
        this.state.waiting = this.state.waiting.filter((each) => each.k !== k);
      }
    }
  }

  endRequest(): void {
    this.storeWaiting(true);
    for (const thing of Object.values(this.state.things).filter(({ stored }) => stored)) {
      for (const [name, partners] of Object.entries(thing.ends))
        thing.ends[name] = partners.filter((k) => this.thing(k).stored);
    }
  }

  // Links.

  private linksOf(k: number): [End, number][] {
    const thing = this.thing(k);
    return this.endOrder
      .filter(({ owner }) => owner === thing.type)
      .flatMap((end) => thing.ends[end.name].map((other): [End, number] => [end, other]));
  }

  private relate(k: number, end: End, other: number): void {
    const link = () => {
      this.link(k, end, other);
      if (end.inRow) this.dropClaims(k, end, other);
      else this.dropClaims(other, endNamed(end.inverse), k);
    };
    if (!this.thing(k).stored) return link();
    if (!this.thing(other).stored) return this.save(other, link);
    const [holder, held] = end.inRow ? [k, other] : [other, k];
    const isOneToOne = !end.many && !endNamed(end.inverse).many;
    const displaces =
      isOneToOne &&
      this.thing(held).ends.b.some((each) => each !== holder && this.thing(each).stored);
    return displaces ? this.operation(link) : link();
  }

  /** No unsaved object is any longer to take a stored one whose reference has been assigned. */
  private dropClaims(k: number, end: End, kept?: number): void {
    if (!end.inRow || !this.thing(k).stored) return;
    for (const [other, { type, stored }] of Object.entries(this.state.things))
      if (type === end.target && !stored && Number(other) !== kept)
        this.dropHalf(Number(other), endNamed(end.inverse), k);
  }

  private noteRelinking(k: number, end: End, other: number, linked: boolean): void {
    const isStored = this.thing(k).stored && this.thing(other).stored;
    if (end.many && endNamed(end.inverse).many && isStored && this.dueSince(this.since).length > 0)
      this.state.relinked.push({ time: ++this.time, k, end: end.name, other, linked });
  }

  private relinking(k: number, work: () => void): void {
    return this.thing(k).stored ? this.operation(work) : work();
  }

  /** An unsaved object changes no stored object's row, and takes nothing from one. */
  private link(k: number, end: End, other: number): void {
    const halves = [
      [k, end, other],
      [other, endNamed(end.inverse), k],
    ] as const;
    const missing = halves.filter(
      ([from, { name }, to]) => !this.thing(from).ends[name].includes(to),
    );
    const mayChange = (from: number, to: number) =>
      !this.thing(from).stored || this.thing(to).stored;
    for (const [from, side, to] of missing)
      if (!side.many && mayChange(from, to)) this.release(from, side);
    for (const [from, side, to] of missing.sort(([, a], [, b]) => +b.inRow - +a.inRow))
      if (!side.inRow || mayChange(from, to)) this.addHalf(from, side, to);
    if (missing.length > 0) this.noteRelinking(k, end, other, true);
  }

  private addHalf(k: number, end: End, other: number): void {
    if (this.thing(k).ends[end.name].includes(other)) return;
    if (end.inRow) this.willChange(k);
    this.thing(k).ends[end.name].push(other);
  }

  private dropHalf(k: number, end: End, other: number, isChange = true): void {
    const partners = this.thing(k).ends[end.name];
    if (!partners.includes(other)) return;
    if (end.inRow && isChange) this.willChange(k);
    partners.splice(partners.indexOf(other), 1);
  }

  private unlink(k: number, end: End, other: number): void {
    if (end.inRow) this.dropHalf(k, end, other);
    this.dropHalf(other, endNamed(end.inverse), k);
    this.dropHalf(k, end, other);
    this.noteRelinking(k, end, other, false);
  }

  private release(k: number, end: End): void {
    for (const other of this.thing(k).ends[end.name].toReversed()) this.unlink(k, end, other);
  }

  /** After a failed save, no partner lists the object. */
  private withdraw(k: number): void {
    for (const [{ inverse }, other] of this.linksOf(k))
      if (!endNamed(inverse).inRow) this.dropHalf(other, endNamed(inverse), k);
  }

  /** Nothing has the object any more. It keeps the stored objects that its own row referred to. */
  private forgetLinks(k: number): void {
    const thing = this.thing(k);
    const kept = this.linksOf(k).filter(
      ([{ inRow }, other]) => inRow && other !== k && this.thing(other).stored,
    );
    for (const other of Object.keys(this.state.things).map(Number)) {
      for (const end of ends.filter(({ owner }) => owner === this.thing(other).type))
        this.dropHalf(other, end, k, false);
    }
    for (const name of Object.keys(thing.ends)) thing.ends[name] = [];
    for (const [{ name }, other] of kept) thing.ends[name] = [other];
    thing.keptPartner = true;
  }
}
