import type { Database } from '../../database/index.ts';
import {
  type App,
  type AppFunction,
  type ProgramForm,
  memberName,
  type UnitVariable,
} from '../../model/index.ts';
import type { Ports } from '../built-ins/implementations.ts';
import { type Shape, Shapes } from '../entities/shape.ts';
import type { Isolation } from '../sql/isolation.ts';
import { Session } from '../sql/session.ts';
import { type SharedStatements, sharedStatements } from '../sql/batched-statements.ts';
import { describeTable, readViews, type Table, type Views } from '../sql/tables.ts';
import type { Context } from './context.ts';
import { type Code, loader } from './linker.ts';
import type { LogEntry } from '../messages/log.ts';
import { transaction, type TransactionOptions } from './transaction.ts';

export interface RuntimeSettings {
  readonly locale: string;
  readonly timeZone: string;
  readonly limits: {
    readonly queryRows: number;
    readonly runSeconds: number;
    /** The key of helium.json that `runSeconds` comes from, if not its own. */
    readonly runSetting?: string;
  };
  /** False for a connection pooler that cannot keep them. */
  readonly preparedStatements?: boolean;
}

export interface RuntimeOptions {
  readonly app: App;
  /** Its schema must be up to date. */
  readonly database: Database;
  readonly settings: RuntimeSettings;
  readonly ports?: Ports;
  /** Whether the process also serves others, whom a long computation must not keep waiting. */
  readonly shared?: boolean;
  /** Whether nothing may fall back on what is made for development, such as the sandbox. */
  readonly production?: boolean;
  readonly onLog?: (entry: LogEntry) => void;
  /** Hears of each statement of the unit of work, and of the program's own SQL. */
  readonly onStatement?: (text: string) => void;
}

/** An app, ready to run on a database. It holds no state of any transaction. */
export class Runtime {
  readonly app: App;
  readonly database: Database;
  readonly settings: RuntimeSettings;
  readonly production: boolean;
  readonly shapes: Shapes;
  readonly enums: ReadonlyMap<string, readonly string[]>;
  /** Both by `Unit:name`. */
  readonly functions: ReadonlyMap<string, AppFunction>;
  readonly variables: ReadonlyMap<string, UnitVariable>;
  /** What each function has last turned out to need, where its effect did not tell. */
  readonly isolations = new Map<AppFunction, Isolation>();
  private readonly tables = new Map<Shape, Table>();
  private readonly sharing = new Map<Shape, SharedStatements | undefined>();
  private readonly loaders: Record<ProgramForm, (index: number) => Code>;

  constructor(
    readonly options: RuntimeOptions,
    readonly views: Views,
  ) {
    const { app, database, settings } = options;
    this.app = app;
    this.database = database;
    this.settings = settings;
    this.production = options.production ?? false;
    this.shapes = new Shapes(app);
    const load = (form: ProgramForm) => loader(app.program, form, this.shapes, options.ports ?? {});
    this.loaders = { fast: load('fast'), yielding: load('yielding') };
    this.enums = new Map(app.model.enums.map(({ name, members }) => [name, members]));
    this.functions = callableFunctions(app);
    this.variables = new Map(app.variables.map((variable) => [memberName(variable), variable]));
  }

  transaction<T>(options: TransactionOptions, work: (context: Context) => Promise<T>): Promise<T> {
    return transaction(this, options, work);
  }

  table(shape: Shape): Table {
    let table = this.tables.get(shape);
    if (!table)
      this.tables.set(shape, (table = describeTable(shape, this.database.schema, this.views)));
    return table;
  }

  /** Only a server has transactions to share with. A view may be slow, and a file is large. */
  sharedStatements(shape: Shape): SharedStatements | undefined {
    if (!this.options.shared) return undefined;
    if (!this.sharing.has(shape)) {
      const table = this.table(shape);
      const suits = !table.isView && table.columns.every(({ type }) => type.kind !== 'blob');
      this.sharing.set(shape, suits ? sharedStatements(table, () => this.session()) : undefined);
    }
    return this.sharing.get(shape);
  }

  session(beforeStatement?: () => void): Session {
    return new Session(this.database, {
      timeoutSeconds: this.settings.limits.runSeconds,
      prepare: this.settings.preparedStatements ?? true,
      onStatement: (text) => {
        beforeStatement?.();
        this.options.onStatement?.(text);
      },
    });
  }

  code({ index }: AppFunction, form: ProgramForm): Code {
    return this.loaders[form](index);
  }
}

/** The units' functions, by `Unit:name`. */
export function callableFunctions(app: App): Map<string, AppFunction> {
  const internal = new Set(
    app.entryPoints.flatMap((entry) =>
      entry.kind === 'trigger' || entry.kind === 'restriction' ? entry.function : [],
    ),
  );
  return new Map(
    app.functions.flatMap((each) => (internal.has(each) ? [] : [[memberName(each), each]])),
  );
}

export async function createRuntime(options: RuntimeOptions): Promise<Runtime> {
  return new Runtime(options, await readViews(options.database));
}
