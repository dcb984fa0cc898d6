import { type App, type AppFunction, type BuiltInKey, builtIns } from '../../model/index.ts';
import {
  type Context,
  type LogEntry,
  ProgramError,
  RunFailure,
  Runtime,
} from '../../runtime/index.ts';

/** What has happened since the last `takeEvents`. */
export interface Events {
  /** The first, since any later one may only follow from it. */
  failure?: RunFailure;
  /** The view whose `init` or `destroy` has failed, if that is what did. */
  failedView?: string;
  calledOut: boolean;
  readonly log: LogEntry[];
}

/**
 * A runtime that refuses every outside call, and keeps the errors that pages turn into messages.
 * Messages and payments are jobs, which nothing here takes from the queue.
 */
export class OfflineRuntime extends Runtime {
  private readonly recorded: { events: Events };
  private readonly viewsByHook: ReadonlyMap<AppFunction | undefined, string>;

  constructor({ options, ports, tables, app }: Runtime) {
    const recorded = { events: noEvents() };
    const refuse = () => {
      recorded.events.calledOut = true;
      throw new ProgramError('No outside service is called while views are tested');
    };
    const outside = Object.keys(ports).filter(
      (key) => builtIns[key as BuiltInKey].effect === 'calls-out',
    );
    super(
      {
        ...options,
        app: withOwnHooks(app),
        ports: { ...ports, ...Object.fromEntries(outside.map((key) => [key, refuse])) },
        onLog: (entry) => recorded.events.log.push(entry),
      },
      tables.catalogue,
    );
    this.recorded = recorded;
    const views = [...this.app.views.values()];
    this.viewsByHook = new Map(
      views.flatMap(({ init, destroy, name }) =>
        [init, destroy].flatMap((hook) => (hook ? [[hook, name] as const] : [])),
      ),
    );
  }

  takeEvents(): Events {
    const { events } = this.recorded;
    this.recorded.events = noEvents();
    return events;
  }

  override async transaction<T>(
    options: Parameters<Runtime['transaction']>[0],
    work: (context: Context) => Promise<T>,
  ): Promise<T> {
    const failed: { entry?: AppFunction | undefined } = {};
    try {
      return await super.transaction(options, (context) =>
        work(context).catch((error: unknown) => {
          failed.entry = context.entry;
          throw error;
        }),
      );
    } catch (error) {
      const { events } = this.recorded;
      if (error instanceof RunFailure && !events.failure) {
        events.failure = error;
        events.failedView = this.viewsByHook.get(failed.entry);
      }
      throw error;
    }
  }
}

function noEvents(): Events {
  return { calledOut: false, log: [] };
}

/** Views may share an `init` or a `destroy`. A copy for each shows whose was running. */
function withOwnHooks(app: App): App {
  const copy = (hook: AppFunction | undefined) => hook && { ...hook };
  const views = [...app.views].map(
    ([name, view]) =>
      [name, { ...view, init: copy(view.init), destroy: copy(view.destroy) }] as const,
  );
  return { ...app, views: new Map(views) };
}
