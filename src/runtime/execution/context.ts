import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  type App,
  type AppFunction,
  type BuiltInTable,
  expected,
  memberName,
  type portBuiltIns,
  type ProgramForm,
  type UnitVariable,
} from '../../model/index.ts';
import type { BuiltInContext } from '../built-ins/context.ts';
import type { Implementations } from '../built-ins/implementations.ts';
import type { Actor } from '../entities/actor.ts';
import type { Entity } from '../entities/entity.ts';
import type { Shapes } from '../entities/shape.ts';
import type { Value } from '../entities/value.ts';
import { limits } from '../limits.ts';
import type { MaybePromise } from '../maybe-promise.ts';
import type { Alert } from '../messages/alert.ts';
import { Log } from '../messages/log.ts';
import { LimitExceeded } from '../program-error.ts';
import type { Batches } from '../sql/batched-statements.ts';
import type { Isolation } from '../sql/isolation.ts';
import type { Session } from '../sql/session.ts';
import type { Tables } from '../sql/tables.ts';
import { UndoLog } from '../undo-log.ts';
import { UnitOfWork } from '../unit-of-work/unit-of-work.ts';
import type { Blob } from '../values/blob.ts';
import { checkConnectionQuota } from './connection-quota.ts';
import type { LoadedApp } from './loaded-app.ts';
import { firstLineOf, Profiler } from './profiler.ts';
import type { Trace } from './run-failure.ts';
import { initialFuel, TimeSlice } from './time-slice.ts';

export type Code = (context: Context, ...given: Value[]) => MaybePromise<Value>;

export type PortImplementations<Table extends BuiltInTable> = Implementations<Table, Context>;

/** The built-ins that reach the outside world. One that is left out throws when it is called. */
export type Ports = Partial<PortImplementations<typeof portBuiltIns>>;

export interface LinkedApp extends LoadedApp {
  readonly ports: Ports;
  code(callee: AppFunction, form: ProgramForm): Code;
}

/** A synchronous function has kept others waiting too long. It is run again, in a form that yields. */
export class TimeSliceExceeded extends Error {}

/** Turns of the event loop, some 10 ms each, after which a computation counts as long. */
const turnsOfLongRun = 10;
const maxFrames = 40;

/**
 * One attempt at one transaction. Emitted code knows it as `x`, and passes it to everything it calls.
 * Each lower layer sees only the members that its own `context.ts` declares and explains.
 */
export class Context implements BuiltInContext {
  readonly app: App;
  readonly shapes: Shapes;
  readonly tables: Tables;
  readonly batches: Batches | undefined;
  readonly unitVariables: ReadonlyMap<string, UnitVariable>;
  readonly maxQueryRows: number;

  /** Loop turns and calls that are left before the clock is checked. */
  fuel = initialFuel;
  depth = 0;
  openTries = 0;
  readonly variables: (Value | undefined)[] = [];
  readonly locale: string;
  readonly timeZone: string;
  readonly session: Session;
  readonly undo = new UndoLog();
  work = new UnitOfWork(this.undo);
  readonly log: Log;
  readonly profiler: Profiler;

  // What the program leaves for whoever called it.
  readonly alerts: Alert[] = [];
  readonly downloads: Blob[] = [];
  statusCode: number | undefined;

  /** Whether it has done something that a rollback cannot undo, and so must not be run again. */
  calledOut = false;
  outboundCalls = 0;
  /** Set by a read-committed caller that itself repeats the work which meets a conflict. */
  retriesConflicts = false;
  /** The function that was last called from outside the program. */
  entry: AppFunction | undefined;
  /** The function that has decided the isolation, or would have. */
  decidingFunction: AppFunction | undefined;
  /** `predicted` is read-committed for a function that may call out, and has yet to. */
  private choice: 'open' | 'predicted' | 'made' = 'open';
  private traces: WeakMap<object, Trace> | undefined;
  private deadline = 0;
  private timeSlice: TimeSlice | undefined;
  private timesYielded = 0;

  constructor(
    readonly runtime: LinkedApp,
    readonly actor: Actor,
    /** Whether to run the program in the form whose loops yield to other requests. */
    private readonly yielding: boolean,
    isolation: Isolation | undefined,
  ) {
    const { settings } = runtime;
    this.app = runtime.app;
    this.shapes = runtime.shapes;
    this.tables = runtime.tables;
    this.profiler = new Profiler(this.app.functions, actor.profile);
    // A statement that transactions share would be missing from the profile of each.
    this.batches = actor.profile?.detail === 'statements' ? undefined : runtime.batches;
    this.unitVariables = runtime.variables;
    this.maxQueryRows = settings.limits.queryRows;
    this.log = new Log(runtime.warnedSubjects);
    this.locale = actor.locale ?? settings.locale;
    this.timeZone = actor.timeZone ?? settings.timeZone;
    this.renewDeadline();
    // A loop that waits for the database uses fuel too slowly for that alone to enforce the limit.
    this.session = runtime.session(
      () => this.checkDeadline(performance.now()),
      (statement, answer) => this.profiler.observe(statement, answer),
    );
    if (isolation) this.setIsolation(isolation);
  }

  get mayReorder(): boolean {
    return (
      this.session.isolation !== 'read-committed' || (this.retriesConflicts && !this.calledOut)
    );
  }

  /** Sets the isolation, unless that has been done. */
  setIsolation(isolation: Isolation): void {
    if (this.choice !== 'open') return;
    this.session.isolate(isolation);
    this.choice = 'made';
  }

  /**
   * Chooses the isolation that the function last needed, or else that its effect calls for. With
   * `writes`, the caller may write even if the function does not.
   */
  isolateFor(callee: AppFunction, { writes = false } = {}): void {
    this.decidingFunction ??= callee;
    if (this.choice !== 'open') return;
    const isolation = this.runtime.isolations.get(callee) ?? this.isolationFor(callee, writes);
    this.setIsolation(isolation);
    if (isolation === 'read-committed') this.choice = 'predicted';
  }

  /** An outside call cannot be undone, so it is made only where no serialization failure can follow. */
  willCallOut(): void {
    this.session.isolate('read-committed');
    this.session.mayRunAgain = false;
    this.calledOut = true;
    this.outboundCalls++;
  }

  /** A function that was expected to call out, and did not, must be run again as serializable. */
  willCommit(): void {
    const { choice, calledOut, session, work } = this;
    if (choice !== 'predicted' || calledOut) return;
    if (work.hasPending || session.begun || session.statementCount > 1)
      session.isolate('serializable');
  }

  private isolationFor({ effect, queriesOften }: AppFunction, writes: boolean): Isolation {
    if (effect === 'calls-out') return 'read-committed';
    if (effect === 'writes' || writes) return 'serializable';
    // If one read is not enough the function is run again. Only a server gains enough to risk that.
    return this.runtime.options.shared && !queriesOften ? 'single-read' : 'snapshot';
  }

  async call(callee: AppFunction, given: readonly Value[] = []): Promise<Value> {
    if (this.depth === 0) {
      this.isolateFor(callee);
      this.entry = callee;
      this.log.key = memberName(callee);
    }
    const yields = this.yielding || this.calledOut || callee.effect === 'calls-out';
    const code = this.runtime.code(callee, yields ? 'yielding' : 'fast');
    return this.profiler.measure(firstLineOf(callee), () => code(this, ...given));
  }

  async callTrigger(trigger: AppFunction, given: readonly Entity[]): Promise<void> {
    try {
      this.descend();
      // Leaves the JavaScript stack, which a chain of triggers would otherwise overflow.
      await (--this.fuel < 0 ? this.yieldIfDue() : undefined);
      await this.call(trigger, given);
    } finally {
      this.depth--;
    }
  }

  renewDeadline(): void {
    this.deadline = performance.now() + this.runtime.settings.limits.runSeconds * 1000;
  }

  forgetObjects(): void {
    this.work = new UnitOfWork(this.undo);
  }

  enumMembers(name: string): readonly string[] {
    return expected(this.runtime.enums.get(name), name);
  }

  /** Called by a synchronous function that has run out of fuel. */
  refuel(): void {
    const timeSlice = this.checkClock();
    const mayRestart = this.runtime.options.shared && !this.yielding && !this.calledOut;
    if (mayRestart && timeSlice.isExceeded()) throw new TimeSliceExceeded();
  }

  /** Called by an asynchronous function that has run out of fuel. */
  yieldIfDue(): Promise<void> | undefined {
    if (!this.checkClock().shouldYield()) return undefined;
    if (!this.calledOut && ++this.timesYielded > turnsOfLongRun)
      checkConnectionQuota(this.runtime.database, this.session);
    return nextTurn();
  }

  private checkClock(): TimeSlice {
    const now = performance.now();
    (this.timeSlice ??= new TimeSlice(now)).update(now);
    this.fuel = this.timeSlice.fuel;
    this.checkDeadline(now);
    return this.timeSlice;
  }

  private checkDeadline(now: number): void {
    if (now < this.deadline) return;
    const { runSeconds, runSetting = 'limits.runSeconds' } = this.runtime.settings.limits;
    throw new LimitExceeded(
      `The limit of ${runSeconds} s on a run (${runSetting} in helium.json) was reached`,
    );
  }

  /** The caller lowers `depth` again, whether or not this throws. */
  descend(): void {
    if (++this.depth > limits.depth) throw new LimitExceeded(tooDeep);
  }

  /** Notes that an error is leaving a function, and returns the error to throw on. */
  unwind(thrown: unknown, index: number, line: number): unknown {
    const error = thrown instanceof RangeError ? asLimitExceeded(thrown) : thrown;
    if (error instanceof Error) {
      const trace = this.traceOf(error);
      const current = this.app.functions[index];
      if (current && trace.frames.length < maxFrames)
        trace.frames.push({ function: current, line });
      else trace.omitted++;
    }
    return error;
  }

  traceOf(error: Error): Trace {
    const trace = this.traces?.get(error) ?? { frames: [], omitted: 0 };
    (this.traces ??= new WeakMap()).set(error, trace);
    return trace;
  }
}

const tooDeep = 'A recursion went too deep';

function asLimitExceeded(error: RangeError): Error {
  if (error.message.includes('call stack')) return new LimitExceeded(tooDeep);
  return error.message.includes('string length')
    ? new LimitExceeded('A string has grown too long')
    : error;
}
