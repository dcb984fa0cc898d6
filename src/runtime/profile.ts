/** Where one request, or one command, has spent its time, by line of the app's source. */

export interface SourceLine {
  readonly file: string;
  readonly line: number;
  /** What the line belongs to, as `Unit:function` or `<table>`. */
  readonly name: string;
}

export interface Cost {
  /** How many statements were run. */
  count: number;
  /** That they read or changed. */
  rows: number;
  /** From sending each to its answer, with any wait for a connection or a lock. */
  databaseMilliseconds: number;
}

interface SentStatement {
  readonly text: string;
  readonly values: readonly unknown[];
  readonly unprepared?: boolean;
}

/** All the runs of one text from one line. */
export interface StatementProfile extends Cost {
  /** Unique in its profile. */
  readonly id: number;
  readonly text: string;
  /** Whether the text may be the app's own, and so may do anything. */
  readonly isRaw: boolean;
  /** The slowest run whose values were small enough to keep. */
  sample?: {
    readonly values: readonly unknown[];
    readonly size: number;
    readonly milliseconds: number;
  };
}

export interface LineProfile extends Cost {
  /** Absent for the work that no line has asked for, such as storing a page. */
  readonly source: SourceLine | undefined;
  /** In the database or out of it. */
  milliseconds: number;
  /** By text. A program can make any number of texts, so the later ones are only counted. */
  readonly statements: Map<string, StatementProfile>;
}

const maxTextsOfLine = 20;
/** The characters of texts and values that one profile may hold. */
const maxKeptSize = 1_000_000;

export class Profile {
  /** How often a transaction was run again. The work of every attempt is counted. */
  reruns = 0;
  private readonly byPlace = new Map<string, LineProfile>();
  private statementsKept = 0;
  private keptSize = 0;

  /** Statements hold users' values, in their texts too. A profile of `totals` keeps none of them. */
  constructor(readonly detail: 'totals' | 'statements') {}

  /** The slowest first. */
  lines(): LineProfile[] {
    return [...this.byPlace.values()].sort((a, b) => b.milliseconds - a.milliseconds);
  }

  total(): Cost {
    const total = { count: 0, rows: 0, databaseMilliseconds: 0 };
    for (const line of this.byPlace.values())
      add(total, line.count, line.rows, line.databaseMilliseconds);
    return total;
  }

  addTime(source: SourceLine | undefined, milliseconds: number): void {
    this.lineAt(source).milliseconds += milliseconds;
  }

  addStatement(
    source: SourceLine | undefined,
    statement: SentStatement,
    rows: number,
    milliseconds: number,
  ): void {
    const line = this.lineAt(source);
    line.milliseconds += milliseconds;
    add(line, 1, rows, milliseconds);
    const kept = this.detail === 'statements' ? this.statementOf(line, statement) : undefined;
    if (!kept) return;
    add(kept, 1, rows, milliseconds);
    if (milliseconds <= (kept.sample?.milliseconds ?? -1)) return;
    const { values } = statement;
    const size = sizeOf(values);
    if (this.reserve(size - (kept.sample?.size ?? 0))) kept.sample = { values, size, milliseconds };
  }

  private lineAt(source: SourceLine | undefined): LineProfile {
    const place = source ? `${source.file}:${source.line}` : '';
    let line = this.byPlace.get(place);
    if (!line) {
      const statements = new Map<string, StatementProfile>();
      line = { source, count: 0, rows: 0, databaseMilliseconds: 0, milliseconds: 0, statements };
      this.byPlace.set(place, line);
    }
    return line;
  }

  private statementOf({ statements }: LineProfile, { text, unprepared = false }: SentStatement) {
    if (!statements.has(text) && statements.size < maxTextsOfLine && this.reserve(text.length)) {
      const cost = { count: 0, rows: 0, databaseMilliseconds: 0 };
      statements.set(text, { id: ++this.statementsKept, text, isRaw: unprepared, ...cost });
    }
    return statements.get(text);
  }

  /** No one statement may take so much that the rest of the request finds no room. */
  private reserve(size: number): boolean {
    const fits = size <= (maxKeptSize - this.keptSize) / 2;
    if (fits) this.keptSize += size;
    return fits;
  }
}

function add(cost: Cost, count: number, rows: number, milliseconds: number): void {
  cost.count += count;
  cost.rows += rows;
  cost.databaseMilliseconds += milliseconds;
}

function sizeOf(value: unknown): number {
  if (Array.isArray(value)) return value.reduce((sum: number, each) => sum + sizeOf(each), 0);
  return typeof value === 'string' || value instanceof Uint8Array ? value.length : 8;
}
