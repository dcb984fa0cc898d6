import type { Database } from '../../database/index.ts';
import { type App, type AppFunction, memberName, type UnitVariable } from '../../model/index.ts';
import { Shapes } from '../entities/shape.ts';
import type { LogEntry } from '../messages/log.ts';
import { Batches } from '../sql/batched-statements.ts';
import type { Isolation } from '../sql/isolation.ts';
import { Session, type SessionOptions } from '../sql/session.ts';
import { type Catalogue, Tables } from '../sql/tables.ts';

export interface RuntimeSettings {
  readonly locale: string;
  readonly timeZone: string;
  /** Of users' numbers that are given without one. */
  readonly countryCode?: string | undefined;
  readonly limits: {
    readonly queryRows: number;
    readonly runSeconds: number;
    /** The key of helium.json that `runSeconds` comes from, if not its own. */
    readonly runSetting?: string;
  };
  /** False for a connection pooler that cannot keep them. */
  readonly preparedStatements?: boolean;
}

export interface LoadOptions {
  readonly app: App;
  /** Its schema must be up to date. */
  readonly database: Database;
  readonly settings: RuntimeSettings;
  /** Whether the process also serves others, whom a long computation must not keep waiting. */
  readonly shared?: boolean;
  /** Whether nothing may fall back on what is made for development, such as the sandbox. */
  readonly production?: boolean;
  readonly onLog?: (entry: LogEntry) => void;
  /** Called with each statement of the unit of work, and of the program's own SQL. */
  readonly onStatement?: (text: string) => void;
}

/** What all the transactions of one app on one database share, apart from the app's code. */
export class LoadedApp {
  readonly app: App;
  readonly database: Database;
  readonly settings: RuntimeSettings;
  readonly production: boolean;
  readonly shapes: Shapes;
  readonly tables: Tables;
  readonly batches: Batches | undefined;
  readonly enums: ReadonlyMap<string, readonly string[]>;
  /** Both by `Unit:name`. */
  readonly functions: ReadonlyMap<string, AppFunction>;
  readonly variables: ReadonlyMap<string, UnitVariable>;
  /** The isolation that each function last turned out to need, where its effect did not show that. */
  readonly isolations = new Map<AppFunction, Isolation>();
  /** For `Log.warnOnce`. */
  readonly warnedSubjects = new Set<string>();

  constructor(
    readonly options: LoadOptions,
    catalogue: Catalogue,
  ) {
    const { app, database, settings } = options;
    this.app = app;
    this.database = database;
    this.settings = settings;
    this.production = options.production ?? false;
    this.shapes = new Shapes(app);
    this.tables = new Tables(database.schema, catalogue);
    this.batches = options.shared ? new Batches(this.tables, () => this.session()) : undefined;
    this.enums = new Map(app.model.enums.map(({ name, members }) => [name, members]));
    this.functions = callableFunctions(app);
    this.variables = new Map(app.variables.map((variable) => [memberName(variable), variable]));
  }

  session(beforeStatement?: () => void, onSent?: SessionOptions['onSent']): Session {
    return new Session(this.database, {
      timeoutSeconds: this.settings.limits.runSeconds,
      prepare: this.settings.preparedStatements ?? true,
      onStatement: (text) => {
        beforeStatement?.();
        this.options.onStatement?.(text);
      },
      onSent,
    });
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
